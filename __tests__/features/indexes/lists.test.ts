import { describe, expect, test } from '@jest/globals';
import { createIndex, createList, Disabled, tag } from 'rx-world';
import { createHistory, transaction } from 'rx-world/persist';
import { applyRemote, optimistic } from 'rx-world/sync';
import { DONE, record, refusal, warningsOf } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { idsOf, Issue, issues, setUp } from './issues';

function setUpList(...ids: number[]) {
  const { world, byId } = setUp();
  const list = createList(byId);
  list.replace(issues(...ids));
  return { world, byId, list, log: record(list.entities$, idsOf) };
}

test("a list has the server's order, and emits only when its entities or their order differ", () => {
  const { list, log } = setUpList(3, 1, 2);
  const before = list.entities;
  list.replace([{ id: 3, title: 'new' }, ...issues(1, 2)]);
  expect(list.entities).toBe(before);
  list.replace(issues(2, 3, 1));
  expect(idsOf(before)).toBe('3,1,2');
  expect(log).toEqual(['3,1,2', '2,3,1']);
});

test('append updates a record that the list has, and leaves it in its place', () => {
  const { byId, list, log } = setUpList(1, 2);
  list.append([{ id: 3 }, { id: 1, title: 'moved' }]);
  expect(log).toEqual(['1,2', '1,2,3']);
  expect(byId.get(1)!.require(Issue).title).toBe('moved');
});

test("a list clears the fields that a record lacks, unless fields is 'merge'", () => {
  const { byId, list } = setUpList();
  const issue = byId.upsert({ id: 1, title: 'a' });
  createList(byId, { fields: 'merge' }).replace(issues(1));
  expect(issue.require(Issue)).toStrictEqual({ id: 1, title: 'a' });
  list.replace(issues(1));
  expect(issue.require(Issue)).toStrictEqual({ id: 1 });
});

test('with gives components to the entities that the list spawns', () => {
  const { byId } = setUp();
  const Fetched = tag('Fetched');
  byId.upsert({ id: 1 });
  const list = createList(byId, { with: () => [Fetched] });
  list.replace(issues(1, 2));
  expect(list.entities.map((entity) => entity.has(Fetched))).toEqual([false, true]);
});

test('an entity that a list spawned leaves with the last list, and an older one stays', () => {
  const { byId, list } = setUpList(1, 2);
  byId.upsert({ id: 9 });
  const other = createList(byId);
  other.replace(issues(2, 9));
  list.replace([]);
  expect(byId.keys().sort()).toEqual([2, 9]);
  other[Symbol.dispose]();
  expect(byId.keys()).toEqual([9]);
});

test('lists of two indexes hold an entity together', () => {
  const { world, byId, list } = setUpList();
  const byTitle = createIndex(world, Issue, (issue) => issue.title, { unique: true });
  list.replace([{ id: 1, title: 'a' }]);
  createList(byTitle).replace([{ id: 1, title: 'a' }]);
  list.dispose();
  expect(byId.has(1)).toBe(true);
});

test('a released entity frees its other unique keys for the new records', () => {
  const { world, list } = setUpList();
  createIndex(world, Issue, (issue) => issue.title, { unique: true });
  list.replace([{ id: 1, title: 'a' }]);
  list.replace([{ id: 2, title: 'a' }]);
  expect(idsOf(list.entities)).toBe('2');
});

test('an entity is absent while it is out of the world or lacks the component, but not when disabled', () => {
  const { world, byId, log } = setUpList(1, 2, 3);
  const issue = byId.get(2)!;
  issue.destroy();
  world.addEntity(issue);
  issue.remove(Issue);
  issue.add(Issue({ id: 2 }));
  issue.add(Disabled);
  expect(log).toEqual(['1,2,3', '1,3', '1,2,3', '1,3', '1,2,3']);
});

test("a list's writes are no undo steps, and an undone removal returns to its place", () => {
  const { world, byId, list, log } = setUpList(1, 2);
  const history = createHistory(world);
  byId.get(1)!.destroy();
  list.append(issues(3));
  history.undo();
  expect(history.canUndo).toBe(false);
  expect(log).toEqual(['1,2', '2', '2,3', '1,2,3']);
});

test('a batch emits once, and reads inside it are up to date', () => {
  const { world, list, log } = setUpList(1);
  world.batch(() => {
    list.replace(issues(2));
    expect(idsOf(list.entities)).toBe('2');
    list.append(issues(3));
  });
  expect(log).toEqual(['1', '2,3']);
});

test('a failed transaction puts the list back, even after dispose', () => {
  const { world, byId, list, log } = setUpList(1, 2);
  failAfter(world, () => {
    list.replace(issues(3, 2));
    list.dispose();
  });
  expect(byId.keys().sort()).toEqual([1, 2]);
  byId.get(2)!.destroy();
  transaction(world, () => list.replace(issues(4)));
  expect(log).toEqual(['1,2', '1', '4']);
  expect(byId.keys()).toEqual([4]);
});

test.each([
  ['a record without a key', [{ id: 3 }, {}]],
  ['two records with one key', issues(3, 3)],
  ['a response that is no array', { items: [] }],
  [
    'a record that another index refuses',
    [
      { id: 3, title: 'a' },
      { id: 4, title: 'a' },
    ],
  ],
])('%s changes nothing', (_name, records) => {
  const { world, byId, list, log } = setUpList(1, 2);
  createIndex(world, Issue, (issue) => issue.title, { unique: true });
  refusal(() => list.replace(records as never));
  refusal(() => list.append(records as never));
  expect(log).toEqual(['1,2']);
  expect(byId.keys().sort()).toEqual([1, 2]);
});

test('createList refuses an index that is not unique, and warns of an unknown option', () => {
  const { world, byId } = setUp();
  const byTitle = createIndex(world, Issue, (issue) => issue.title);
  expect(refusal(() => createList(byTitle as never)).message).toMatch(/a unique index/);
  const warnings = warningsOf(() => createList(byId, { formerKey: 1 } as never));
  expect(warnings.map(({ code }) => code)).toEqual(['UNKNOWN_OPTION']);
});

test('dispose empties the list and completes its stream, and later writes throw', () => {
  const { list, log } = setUpList(1);
  list.dispose();
  list.dispose();
  expect(log).toEqual(['1', '', DONE]);
  expect(record(list.entities$, idsOf)).toEqual(['', DONE]);
  expect(refusal(() => list.append([])).code).toBe('DISPOSED');
});

test('a list can be disposed after its index or its world', () => {
  const first = setUpList(1);
  first.byId.dispose();
  first.list.dispose();
  expect(first.world.size).toBe(0);
  const second = setUpList(1);
  second.world.dispose();
  second.list.dispose();
  expect(second.log).toEqual(['1', '', DONE]);
});

describe('beneath pending changes', () => {
  test('a rejected removal returns to the place that the latest response gave it', () => {
    const { world, byId, list, log } = setUpList(1, 2, 3);
    const issue = byId.get(2)!;
    const removal = optimistic(world, () => issue.destroy());
    list.replace(issues(2, 3, 1));
    removal.reject();
    expect(log).toEqual(['1,2,3', '1,3', '3,1', '2,3,1']);
    expect(list.entities[0]).toBe(issue);
  });

  test('a field that the server cleared shows once the pending edit is rejected', () => {
    const { world, byId, list, log } = setUpList();
    list.replace([{ id: 1, title: 'old', assignee: 'ann' }]);
    const issue = byId.get(1)!;
    const edit = optimistic(world, () => issue.set(Issue, { title: 'mine' }));
    list.replace(issues(1));
    expect(issue.require(Issue)).toStrictEqual({ id: 1, title: 'mine' });
    edit.reject();
    expect(issue.require(Issue)).toStrictEqual({ id: 1 });
    expect(log).toEqual(['', '1']);
  });

  test('a released entity leaves with its pending change, and a reject does not bring it back', () => {
    const { world, byId, list } = setUpList(1, 2);
    const edit = optimistic(world, () => byId.get(1)!.set(Issue, { title: 'mine' }));
    const removal = optimistic(world, () => byId.get(2)!.destroy());
    list.replace(issues(3));
    edit.reject();
    removal.reject();
    expect(byId.keys()).toEqual([3]);
  });

  test('a list that is disposed in a remote write completes', () => {
    const { world, byId, list, log } = setUpList(1);
    optimistic(world, () => byId.upsert({ id: -1 }));
    applyRemote(world, () => list.dispose());
    expect(log).toEqual(['1', '', DONE]);
  });

  test('a list cannot be written as an optimistic change', () => {
    const { world, list, log } = setUpList(1);
    refusal(() => optimistic(world, () => list.replace(issues(2))));
    expect(log).toEqual(['1']);
  });
});
