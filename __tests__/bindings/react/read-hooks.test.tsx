import { render, renderHook, write } from './render';
import { expect, it, jest } from '@jest/globals';
import { setImmediate } from 'node:timers/promises';
import { act, memo, useEffect, useLayoutEffect, version } from 'react';
import {
  component,
  createView,
  defineActions,
  derive$,
  not,
  packed,
  World,
  type Entity,
} from 'rx-world';
import {
  useActions,
  useComponent,
  useDerived,
  useHas,
  useQuery,
  useQueryFirst,
  useSources,
  useStateStream,
  useTarget,
  useTargets,
  useWorld,
} from 'rx-world/react';
import { BehaviorSubject, defer } from 'rxjs';
import { Dead, Health, Likes, world } from './fixtures';

const ids = (log: (readonly Entity[])[]) => log.map((list) => list.map(({ id }) => id));

it('runs on the version of React that was asked for', () => {
  expect(version.split('.')[0]).toBe(Reflect.get(globalThis, 'REACT_MAJOR') ?? '19');
});

it('useWorld and useActions follow the provider, and keep their identity otherwise', () => {
  const actionsOf = defineActions((given) => ({ add: () => given.spawn(Health) }));
  const other = new World();
  const { log, again } = renderHook(() => [useWorld(), useActions(actionsOf)] as const);
  again();
  again(other);
  expect(log[0][0]).toBe(world);
  expect(log[1][1]).toBe(log[0][1]);
  expect(log[2][0]).toBe(other);
  log[2][1].add();
  expect([world.size, other.size]).toEqual([0, 1]);
});

it('useQuery renders when members come and go, and not when they change', () => {
  const a = world.spawn(Health);
  const { log } = renderHook(() => useQuery(Health, not(Dead)));
  write(() => a.set(Health, { hp: 1 }));
  write(() => a.add(Dead));
  write(() => a.remove(Dead));
  expect(ids(log)).toEqual([[a.id], [], [a.id]]);
});

it('a render with no change gives the same array, and runs no effect again', () => {
  const a = world.spawn(Health);
  const b = world.spawn(Likes(a));
  const effect = jest.fn<() => void>();
  const { log, again } = renderHook(() => {
    const lists = [
      useQuery(Health, not(Dead)),
      useQuery(Likes(a)),
      useTargets(b, Likes),
      useSources(a, Likes),
      useTargets(null, Likes),
    ];
    useEffect(effect, lists);
    return lists;
  });
  again();
  expect(log).toHaveLength(2);
  log[0].forEach((list, index) => expect(log[1][index]).toBe(list));
  expect(effect).toHaveBeenCalledTimes(1);
});

it('useQueryFirst renders only when the first member is another', () => {
  const a = world.spawn(Health);
  const b = world.spawn();
  const { log } = renderHook(() => useQueryFirst(Health)?.id);
  for (const step of [() => b.add(Health), () => a.destroy(), () => b.destroy()]) write(step);
  expect(log).toEqual([a.id, b.id, undefined]);
});

it('useComponent follows adding, setting and removing, also after the entity returns', () => {
  const a = world.spawn();
  const { log } = renderHook(() => useComponent(a, Health)?.hp);
  write(() => a.add(Health));
  write(() => a.set(Health, { hp: 100 }));
  write(() => a.destroy());
  write(() => world.addEntity(a));
  write(() => a.set(Health, { hp: 5 }));
  write(() => a.remove(Health));
  expect(log).toEqual([undefined, 100, 5, undefined]);
});

it('pushing to an array and calling changed updates the view', () => {
  const Bag = component('Bag', { items: ['map'] });
  const a = world.spawn(Bag);
  const { log } = renderHook(() => useComponent(a, Bag)?.items.join());
  write(() => (a.require(Bag).items.push('key'), a.changed(Bag)));
  expect(log).toEqual(['map', 'map,key']);
});

it('pointing a hook at another entity shows that one at once, and lets go of the first', () => {
  const [a, b] = [1, 2].map((hp) => world.spawn(Health({ hp })));
  let shown: Entity | null = a;
  const { log, again } = renderHook(() => useComponent(shown, Health)?.hp);
  shown = b;
  again();
  write(() => a.set(Health, { hp: 9 }));
  shown = null;
  again();
  expect(log).toEqual([1, 2, undefined]);
});

const Body = packed('Body', { x: 'f64' });
const Path = component('Path', () => [1]);
const Stops = component('Stops', () => [{ x: 1 }]);
const Bag = component('Bag', { items: [1] });
it.each<[string, (a: Entity) => unknown, (a: Entity) => unknown, unknown]>([
  ['a set', (a) => useComponent(a, Health)?.hp, (a) => a.set(Health, { hp: 2 }), 2],
  ['a packed set', (a) => useComponent(a, Body)?.x, (a) => a.set(Body, { x: 2 }), 2],
  [
    'a push to a field',
    (a) => useComponent(a, Bag)?.items.length,
    (a) => (a.require(Bag).items.push(2), a.changed(Bag)),
    2,
  ],
  [
    'a push to an array component',
    (a) => useComponent(a, Path)?.length,
    (a) => (a.require(Path).push(2), a.changed(Path)),
    2,
  ],
  [
    'an edit of an item',
    (a) => useComponent(a, Stops)?.[0].x,
    (a) => (a.require(Stops)[0].x++, a.changed(Stops)),
    2,
  ],
  ['a spawn', () => useQuery(Health).length, () => world.spawn(Health), 2],
  ['a tag', (a) => useHas(a, Dead), (a) => a.add(Dead), true],
  [
    'a derived input',
    (a) => useDerived((read) => read(a, Health).hp),
    (a) => a.set(Health, { hp: 2 }),
    2,
  ],
])('%s between render and subscription reaches the view', (_, useValue, change, last) => {
  const a = world.spawn(Health, Body, Path, Stops, Bag);
  const { log } = renderHook(() => {
    useLayoutEffect(() => void change(a), []);
    return useValue(a);
  });
  expect(log.slice(1)).toEqual([last]);
});

it('useHas renders only when the answer changes', () => {
  const a = world.spawn(Health);
  const { log } = renderHook(() => useHas(a, Health));
  write(() => a.set(Health, { hp: 1 }));
  write(() => a.remove(Health));
  expect(log).toEqual([true, false]);
});

it('useTarget, useTargets and useSources follow links', () => {
  const [a, b, fan] = [world.spawn(), world.spawn(), world.spawn()];
  const first = renderHook(() => useTarget(fan, Likes)?.id);
  const all = renderHook(() => useTargets(fan, Likes));
  const fans = renderHook(() => useSources(b, Likes));
  for (const step of [() => fan.add(Likes(a)), () => fan.add(Likes(b)), () => a.destroy()])
    write(step);
  expect(first.log).toEqual([undefined, a.id, b.id]);
  expect(ids(all.log)).toEqual([[], [a.id], [a.id, b.id], [b.id]]);
  expect(ids(fans.log)).toEqual([[], [fan.id]]);
});

it('useDerived renders when its result or its deps change, and takes a derived stream', () => {
  const a = world.spawn(Health);
  let limit = 50;
  const hp$ = derive$(world, (read) => read(a, Health).hp);
  const low = renderHook(() => useDerived((read) => read(a, Health).hp < limit, [limit]));
  const hp = renderHook(() => useDerived(hp$));
  write(() => a.set(Health, { hp: 60 }));
  write(() => a.set(Health, { hp: 40 }));
  limit = 10;
  low.again();
  expect(low.log).toEqual([false, true, false]);
  expect(hp.log).toEqual([100, 60, 40]);
});

it('useStateStream shows a view, and unsubscribes on unmounting', () => {
  const [a, b] = [1, 2].map((hp) => world.spawn(Health({ hp })));
  const view = createView(world.query(Health), { sortBy: (_, { hp }) => hp });
  const sorted = renderHook(() => useStateStream(() => view.entities$, [view]));
  write(() => a.set(Health, { hp: 3 }));
  expect(ids(sorted.log)).toEqual([
    [a.id, b.id],
    [b.id, a.id],
  ]);

  const count$ = new BehaviorSubject(0);
  const { unmount } = renderHook(() => useStateStream(() => count$, []));
  expect(count$.observed).toBe(true);
  unmount();
  expect(count$.observed).toBe(false);
});

it('changing one of 1,000 rows renders that row alone', () => {
  const rows = Array.from({ length: 1000 }, () => world.spawn(Health));
  const renders: unknown[] = [];
  const Row = memo(({ entity }: { entity: Entity }) => {
    renders.push(entity.id);
    return <p>{useComponent(entity, Health)?.hp}</p>;
  });
  function List() {
    renders.push('list');
    return useQuery(Health).map((entity) => <Row key={entity.id} entity={entity} />);
  }
  const { page } = render(<List />);
  expect(renders.splice(0)).toHaveLength(1001);
  write(() => rows[500].set(Health, { hp: 7 }));
  expect(renders.splice(0)).toEqual([rows[500].id]);
  expect(page.children[500].textContent).toBe('7');
  write(() => rows[0].destroy());
  expect(renders).toEqual(['list']);
});

it('useDerived keeps its last value when disposal leaves a world that it cannot read', () => {
  const hero = world.spawn(Health);
  const { log } = renderHook(() => useDerived((read) => read(world.query(Health))[0].id));
  write(() => world.dispose());
  expect(log).toEqual([hero.id]);
});

it('a world can be disposed while its streams are mounted, which then show it empty', async () => {
  world.spawn(Health);
  let subscriptions = 0;
  // It gives up by itself, so that an endless loop fails the test and does not hang it.
  const size$ = defer(() => (++subscriptions > 100 ? [] : world.query(Health).size$));
  const { log } = renderHook(() => useStateStream(() => size$, []));
  write(() => world.dispose());
  await setImmediate();
  expect(log).toEqual([1, 0]);
  expect(subscriptions).toBeLessThan(10);
});

it.each([
  ['record', Health],
  ['packed component', packed('Life', { hp: 'f64' }) as unknown as typeof Health],
])('useComponent shows what is written to a %s as its entity comes straight back', (_, Life) => {
  const hero = world.spawn(Life({ hp: 0 }));
  world.entityRemoved$([Life]).subscribe((entity) => world.addEntity(entity));
  world.entityAdded$([Life]).subscribe((entity) => entity.set(Life, { hp: 100 }));
  const { log } = renderHook(() => useComponent(hero, Life)?.hp);
  write(() => hero.destroy());
  expect(log).toEqual([0, 100]);
});

it('useComponent follows an entity that leaves and comes back many times in a row', async () => {
  const hero = world.spawn(Health);
  const { log } = renderHook(() => useComponent(hero, Health)?.hp);
  await act(() => {
    for (let i = 0; i < 3; i++) world.removeEntity(hero).addEntity(hero);
    hero.set(Health, { hp: 1 });
    return setImmediate();
  });
  write(() => hero.set(Health, { hp: 2 }));
  expect(log).toEqual([100, 1, 2]);
});
