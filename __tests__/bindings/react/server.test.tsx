import { expect, it, jest } from '@jest/globals';
import { renderToString } from 'react-dom/server';
import { createView, type World } from 'rx-world';
import {
  useComponent,
  useComponentEffect,
  useEntity,
  useEventStream,
  useQuery,
  useRows,
  useSnapshot,
  useStateStream,
  useSystem,
  useWorld,
  WorldProvider,
} from 'rx-world/react';
import { throwError } from 'rxjs';
import { refusal } from '../../helpers';
import { Health, world } from './fixtures';

function serve(Page: () => string | null): string {
  return renderToString(
    <WorldProvider world={world}>
      <Page />
    </WorldProvider>,
  );
}

it('renders without a DOM, and leaves no entity, system or timer behind', () => {
  jest.useFakeTimers();
  const effect = jest.fn();
  world.spawn(Health);
  const html = serve(() => {
    const own = useEntity(Health({ hp: 3 }));
    useSystem(effect);
    useComponentEffect(own, Health, effect);
    return `${useQuery(Health).length} ${useComponent(own, Health)?.hp}`;
  });
  const timers = jest.getTimerCount();
  jest.useRealTimers();
  world.update(1);
  expect([html, world.size, timers, effect.mock.calls]).toEqual(['1 3', 1, 0, []]);
});

it('refuses a missing provider, a wrong world and an event stream', () => {
  const Lost = () => useWorld().size;
  const useEvents = () => useStateStream(() => world.query(Health).added$, []).id.toFixed();
  expect(refusal(() => renderToString(<Lost />)).code).toBe('NO_WORLD');
  expect(refusal(() => renderToString(<WorldProvider world={{} as World} />)).code).toBe(
    'INVALID_ARGUMENT',
  );
  expect(refusal(() => serve(useEvents)).message).toMatch(/no value on subscribe/);
});

it("throws a stream's error from the render", () => {
  expect(() => serve(() => useStateStream(() => throwError(() => new Error('lost')), []))).toThrow(
    'lost',
  );
});

it('renders snapshots and rows, and makes no event stream', () => {
  const entity = world.spawn(Health({ hp: 3 }));
  const view = createView(world.query(Health), { select: (_read, _entity, { hp }) => hp * 2 });
  const makeStream = jest.fn(() => view.added$);
  const html = serve(() => {
    useEventStream(makeStream, () => {}, []);
    return `${useSnapshot(entity, Health)?.hp} ${useRows(view).join()}`;
  });
  expect(html).toBe('3 6');
  expect(makeStream).not.toHaveBeenCalled();
});
