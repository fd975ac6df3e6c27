import { render, renderHook, write } from './render';
import { describe, expect, it, jest } from '@jest/globals';
import { Component, Suspense, type ReactNode } from 'react';
import type { Entity } from 'rx-world';
import { useEventStream, useRows, useSnapshot } from 'rx-world/react';
import { Subject, type Observable } from 'rxjs';
import { Health, world } from './fixtures';

const NEVER_READY = new Promise(() => {});

function Listener<T>(props: { event$?: Observable<T>; onEvent: (event: T) => unknown }) {
  useEventStream(() => props.event$, props.onEvent, [props.event$]);
  return null;
}

class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};
  static getDerivedStateFromError = (error: Error) => ({ error });
  override render() {
    return this.state.error?.message ?? this.props.children;
  }
}

describe.each([false, true])('with StrictMode %s', (strict) => {
  it('each event reaches the latest function once, until the stream is replaced or unmounted', () => {
    const [first$, second$] = [new Subject<number>(), new Subject<number>()];
    const log: string[] = [];
    const listener = (name: string, event$?: Observable<number>) => (
      <Listener event$={event$} onEvent={(event) => log.push(`${name} ${event}`)} />
    );
    const { show } = render(listener('a', first$), { strict });
    first$.next(1);
    show(listener('b', first$));
    first$.next(2);
    show(listener('b'));
    first$.next(3);
    show(listener('c', second$));
    second$.next(4);
    show(null);
    expect(log).toEqual(['a 1', 'b 2', 'c 4']);
    expect([first$.observed, second$.observed]).toEqual([false, false]);
  });

  it('behind a Suspense fallback, events are heard and snapshots are not lost', () => {
    const entity = world.spawn(Health);
    const added: Entity[] = [];
    const { added$ } = world.query(Health);
    function Content({ isLoading }: { isLoading: boolean }) {
      const health = useSnapshot(entity, Health);
      if (isLoading) throw NEVER_READY;
      return health?.hp;
    }
    const app = ({ isLoading }: { isLoading: boolean }) => (
      <Suspense fallback="loading">
        <Listener event$={added$} onEvent={(member) => added.push(member)} />
        <Content isLoading={isLoading} />
      </Suspense>
    );
    const { page, show } = render(app({ isLoading: false }), { strict });
    show(app({ isLoading: true }));
    const { id } = world.spawn(Health);
    write(() => entity.set(Health, { hp: 7 }));
    expect(page.textContent).toBe('loading');
    show(app({ isLoading: false }));
    expect([page.textContent, added.map((member) => member.id)]).toEqual(['7', [id]]);
  });
});

it('an event renders nothing', () => {
  const onEvent = jest.fn();
  const { log } = renderHook(() => useEventStream(() => world.query(Health).added$, onEvent, []));
  write(() => world.spawn(Health));
  expect([log.length, onEvent.mock.calls.length]).toEqual([1, 1]);
});

it("an entity's events go on after it has left its world and come back", () => {
  const entity = world.spawn();
  const onEvent = jest.fn();
  render(<Listener event$={entity.componentAdded$} onEvent={onEvent} />);
  world.removeEntity(entity);
  world.addEntity(entity);
  entity.add(Health);
  expect(onEvent).toHaveBeenCalledTimes(1);
});

it("a stream's error, or an argument of the wrong kind, reaches an error boundary", () => {
  jest.spyOn(console, 'error').mockImplementation(() => {});
  const guarded = (node: ReactNode) => render(<Boundary>{node}</Boundary>).page;
  const event$ = new Subject<void>();
  const page = guarded(<Listener event$={event$} onEvent={() => {}} />);
  write(() => event$.error(new Error('offline')));
  expect(page.textContent).toBe('offline');

  const notAStream = guarded(<Listener event$={[] as never} onEvent={() => {}} />);
  expect(notAStream.textContent).toContain('a function that returns an Observable');
  const Rows = () => useRows(world.query(Health) as never).length;
  expect(guarded(<Rows />).textContent).toContain('a view from createView');
});
