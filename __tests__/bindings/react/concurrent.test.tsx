import { render, renderHook, write } from './render';
import { describe, expect, it } from '@jest/globals';
import * as React from 'react';
import { act, startTransition, Suspense, useEffect, useLayoutEffect, useState } from 'react';
import { createIndex, Entity, World } from 'rx-world';
import {
  useComponent,
  useComponentEffect,
  useDerived,
  useEntity,
  useOwnedWorld,
  useQuery,
  useStateStream,
  useSystem,
  WorldProvider,
} from 'rx-world/react';
import { BehaviorSubject, config, defer, map, startWith, Subject } from 'rxjs';
import { ChildOf, Health, world } from './fixtures';

const NEVER_READY = new Promise(() => {});
const settle = () => act(() => new Promise<void>((resolve) => setImmediate(resolve)));
/** React 18 has none. */
const Activity = Reflect.get(React, 'Activity') as typeof React.Activity | undefined;

function Loader({ isLoading }: { isLoading: boolean }) {
  if (isLoading) throw NEVER_READY;
  return null;
}

const suspendable = (content: React.ReactNode, { isLoading = false } = {}) => (
  <Suspense fallback="loading">
    {content}
    <Loader isLoading={isLoading} />
  </Suspense>
);

function Hero() {
  const entity = useEntity(Health);
  useSystem(() => entity.set(Health, ({ hp }) => ({ hp: hp - 1 })));
  return null;
}

describe.each([false, true])('with StrictMode %s', (strict) => {
  it('content that suspends again keeps its entity, with its children, and its system', async () => {
    const { page, show } = render(suspendable(<Hero />), { strict });
    const hero = world.query(Health).single();
    const child = world.spawn(ChildOf(hero));
    const removed: Entity[] = [];
    world.entityRemoved$().subscribe((entity) => removed.push(entity));
    show(suspendable(<Hero />, { isLoading: true }));
    await settle();
    world.update(1);
    expect(page.textContent).toBe('loading');
    show(suspendable(<Hero />));
    await settle();
    expect([removed.length, hero.require(Health).hp]).toEqual([0, 99]);
    expect(child.target(ChildOf)).toBe(hero);
    show(null);
    expect(world.size).toBe(0);
  });

  it('an unmount behind a fallback removes the entity', async () => {
    const { show } = render(suspendable(<Hero />), { strict });
    show(suspendable(<Hero />, { isLoading: true }));
    show(null);
    await settle();
    expect(world.size).toBe(0);
  });

  it('a replaced component gives up its unique key before its successor takes it', () => {
    createIndex(world, Health, ({ hp }) => hp, { unique: true });
    const log: string[] = [];
    world.entityAdded$().subscribe(() => log.push('enter'));
    world.entityRemoved$().subscribe(() => log.push('leave'));
    render(<Hero key="old" />, { strict }).show(<Hero key="new" />);
    expect(log).toEqual(['enter', 'leave', 'enter']);
  });

  function makeGame() {
    const worlds = new Set<World>();
    function Level({ owned }: { owned: World }) {
      useEffect(() => () => void owned.spawn().destroy(), [owned]);
      return useQuery(Health).length;
    }
    function Game() {
      const owned = useOwnedWorld(() => new World().addEntity(new Entity().add(Health)));
      useEffect(() => void worlds.add(owned));
      return (
        <WorldProvider world={owned}>
          <Level owned={owned} />
        </WorldProvider>
      );
    }
    return { Game, disposals: () => [...worlds].map(({ isDisposed }) => isDisposed) };
  }

  it('an owned world outlasts a fallback, and is disposed after the cleanups of an unmount', async () => {
    const { Game, disposals } = makeGame();
    const { page, show } = render(suspendable(<Game />), { strict });
    for (const isLoading of [true, false]) {
      show(suspendable(<Game />, { isLoading }));
      await settle();
    }
    expect([page.textContent, disposals()]).toEqual(['1', [false]]);
    show(null);
    await settle();
    expect(disposals()).toEqual([true]);
  });

  it('an unmount behind a fallback disposes of an owned world', async () => {
    const { Game, disposals } = makeGame();
    const { show } = render(suspendable(<Game />), { strict });
    show(suspendable(<Game />, { isLoading: true }));
    show(null);
    await settle();
    expect(disposals()).toEqual([true]);
  });

  if (!Activity) return;
  it('a hidden Activity keeps its owned world, and its entity is away meanwhile', async () => {
    const { Game, disposals } = makeGame();
    const { show } = render(null, { strict });
    const log: unknown[] = [];
    for (const mode of ['visible', 'hidden', 'visible', 'hidden', undefined] as const) {
      show(
        mode && (
          <Activity mode={mode}>
            <Game />
            <Hero />
          </Activity>
        ),
      );
      await settle();
      log.push([world.size, ...disposals()].join());
    }
    expect(log).toEqual(['1,false', '0,false', '1,false', '0,false', '0,true']);
  });
});

const count$ = new BehaviorSubject(0);
it.each<[string, (entity: Entity) => number | undefined]>([
  ['a component', (entity) => useComponent(entity, Health)?.hp],
  ['a query', () => useQuery(Health).length - 1],
  ['a derived number', (entity) => useDerived((read) => read(entity, Health).hp)],
  ['a derived object', (entity) => useDerived((read) => ({ hp: read(entity, Health).hp })).hp],
  ['a derived list of components', (entity) => useDerived((read) => [read(entity, Health)])[0].hp],
  ['a subject', () => useStateStream(() => count$, [])],
])(
  'ten readers of %s commit one value, though it changes during their transition',
  (_, useValue) => {
    const entity = world.spawn(Health({ hp: 0 }));
    count$.next(0);
    const commits: unknown[] = [];
    let open = (): void => {};
    // Stands for a write that comes while React has yielded, after three readers.
    function Writer() {
      if (count$.value > 0) return null;
      entity.set(Health, { hp: 1 });
      world.spawn(Health);
      count$.next(1);
      return null;
    }
    const Reader = () => useValue(entity);
    const readers = (length: number) => Array.from({ length }, (_, key) => <Reader key={key} />);
    function App() {
      const [isOpen, setOpen] = useState(false);
      open = () => startTransition(() => setOpen(true));
      useLayoutEffect(() => void (isOpen && commits.push(page.textContent)));
      return (
        isOpen && (
          <>
            {readers(3)}
            <Writer />
            {readers(7)}
          </>
        )
      );
    }
    const { page } = render(<App />);
    write(open);
    expect(commits).toEqual(['1111111111']);
  },
);

it('a stream whose value differs at every read renders twice, and no more', () => {
  let reads = 0;
  const { log } = renderHook(() => useStateStream(() => count$.pipe(map(() => ++reads)), []));
  expect(log).toHaveLength(2);
});

it('useStateStream keeps the last value of a request, and does not repeat it', async () => {
  const response$ = new Subject<string>();
  let requests = 0;
  const request$ = defer(() => (requests++, response$)).pipe(startWith('waiting'));
  const { log } = renderHook(() => useStateStream(() => request$, []));
  requests = 0;
  write(() => (response$.next('done'), response$.complete()));
  await settle();
  expect([log, requests]).toEqual([['waiting', 'done'], 0]);
});

it('useStateStream follows a returning entity of the provided world, or one that is in deps', () => {
  const other = new World();
  const [local, foreign] = [world.spawn(Health), other.spawn(Health)];
  const { log } = renderHook(() =>
    [
      useStateStream(() => local.component$(Health), [])?.hp,
      useStateStream(() => foreign.component$(Health), [foreign])?.hp,
    ].join(),
  );
  write(() => world.removeEntity(local).addEntity(local));
  write(() => other.removeEntity(foreign).addEntity(foreign));
  write(() => local.set(Health, { hp: 1 }));
  write(() => foreign.set(Health, { hp: 2 }));
  expect(log).toEqual(['100,100', '1,100', '1,2']);
});

it('the rejection of an async useComponentEffect is reported', async () => {
  const entity = world.spawn(Health);
  const reported = new Promise((resolve) => (config.onUnhandledError = resolve));
  renderHook(() => useComponentEffect(entity, Health, () => Promise.reject(new Error('late'))));
  expect(await reported).toEqual(new Error('late'));
  config.onUnhandledError = null;
});
