import { render, write } from '../../bindings/react/render';
import { beforeEach, describe, expect, it } from '@jest/globals';
import { createView } from 'rx-world';
import { world } from '../../bindings/react/fixtures';
import {
  Counter,
  Issue,
  List,
  LiveCard,
  renderedTitles,
  SnapshotCard,
  UncompiledLiveCard,
} from './components';

const spawnIssue = (title: string, rank = 0) => world.spawn(Issue({ title, rank }));
const byRank = () =>
  createView(world.query(Issue), {
    select: (_read, _entity, issue) => issue,
    sortBy: (_entity, row) => row.rank,
  });

beforeEach(() => void renderedTitles.splice(0));

it('a live component goes stale in a compiled child, which shows that the compiler is at work', () => {
  const entity = spawnIssue('old');
  const compiled = render(<LiveCard entity={entity} />).page;
  const optedOut = render(<UncompiledLiveCard entity={entity} />).page;
  write(() => entity.set(Issue, { title: 'new' }));
  expect([compiled.textContent, optedOut.textContent]).toEqual(['old', 'new']);
});

it('the work for a row is done again only when that row differs', () => {
  spawnIssue('a', 1);
  const second = spawnIssue('b', 2);
  render(<List view={byRank()} />);
  write(() => second.set(Issue, { title: 'c' }));
  expect(renderedTitles).toEqual(['a', 'b', 'c']);
});

describe.each([false, true])('with StrictMode %s', (strict) => {
  it('a compiled child follows a snapshot, and the entity that it is of', () => {
    const entity = spawnIssue('old');
    const { page, show } = render(<SnapshotCard entity={entity} />, { strict });
    write(() => entity.set(Issue, { title: 'new' }));
    expect(page.textContent).toBe('new');
    show(<SnapshotCard entity={spawnIssue('other')} />);
    expect(page.textContent).toBe('other');
    show(<SnapshotCard entity={undefined} />);
    expect(page.textContent).toBe('');
  });

  it('a compiled list follows the fields and the order of its rows', () => {
    const [first, second] = [spawnIssue('a', 1), spawnIssue('b', 2)];
    const { page } = render(<List view={byRank()} />, { strict });
    write(() => first.set(Issue, { title: 'c' }));
    expect(page.textContent).toBe('cb');
    write(() => second.set(Issue, { rank: 0 }));
    expect(page.textContent).toBe('bc');
  });

  it('a compiled event handler sees the latest props and state', () => {
    const { added$ } = world.query(Issue);
    const { page, show } = render(<Counter event$={added$} step={1} />, { strict });
    write(() => spawnIssue('a'));
    show(<Counter event$={added$} step={10} />);
    write(() => spawnIssue('b'));
    expect(page.textContent).toBe('11');
  });
});
