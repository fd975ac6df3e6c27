import { render, renderHook, write } from './render';
import { describe, expect, it } from '@jest/globals';
import { act, memo, startTransition, useLayoutEffect, useState } from 'react';
import { component, createView, packed, type Entity } from 'rx-world';
import { useRows, useSnapshot } from 'rx-world/react';
import { Health, Likes, world } from './fixtures';

const User = component('User', { name: '' });

const weakestTwo = () =>
  createView(world.query(Health), {
    select: (_read, entity, { hp }) => ({ id: entity.id, hp }),
    sortBy: (_entity, row) => row.hp,
    window: { offset: 0, limit: 2 },
  });

it('useSnapshot gives a new frozen object for each change, and renders for nothing else', () => {
  const entity = world.spawn(Health);
  const { log, again } = renderHook(() => useSnapshot(entity, Health));
  again();
  write(() => entity.set(Health, { hp: 90 }));
  write(() => entity.changed(Health));
  write(() => entity.add(User));
  write(() => entity.remove(Health));
  expect(log).toEqual([{ hp: 100 }, { hp: 100 }, { hp: 90 }, undefined]);
  expect(log[1]).toBe(log[0]);
  expect(Object.isFrozen(log[2])).toBe(true);
});

it('useSnapshot takes no entity, and follows the one that it is given later', () => {
  let entity: Entity | null | undefined = undefined;
  const { log, again } = renderHook(() => useSnapshot(entity, Health));
  entity = world.spawn(Health);
  again();
  entity = null;
  again();
  expect(log).toEqual([undefined, { hp: 100 }, undefined]);
});

it('useSnapshot follows an entity that leaves its world and comes back', () => {
  const entity = world.spawn(Health);
  const { log } = renderHook(() => useSnapshot(entity, Health));
  write(() => world.removeEntity(entity));
  write(() => world.addEntity(entity));
  write(() => entity.set(Health, { hp: 1 }));
  expect(log).toEqual([{ hp: 100 }, { hp: 1 }]);
});

it('useSnapshot copies a packed component', () => {
  const Body = packed('Body', { x: 'f64' });
  const entity = world.spawn(Body({ x: 1 }));
  const { log } = renderHook(() => useSnapshot(entity, Body));
  write(() => entity.set(Body, { x: 2 }));
  expect(log.map((body) => body?.x)).toEqual([1, 2]);
});

it('useRows renders when its window differs, and a memo child for its own row alone', () => {
  const [, second, third] = [1, 2, 9].map((hp) => world.spawn(Health({ hp })));
  const view = weakestTwo();
  const log: unknown[] = [];
  const Row = memo(({ row }: { row: { hp: number } }) => {
    log.push(row.hp);
    return <i>{row.hp}</i>;
  });
  function List() {
    log.push('list');
    return useRows(view).map((row) => <Row key={row.id} row={row} />);
  }
  const { page } = render(<List />);
  write(() => third.set(Health, { hp: 8 }));
  write(() => second.set(Health, { hp: 0 }));
  expect(log).toEqual(['list', 1, 2, 'list', 0]);
  expect(page.textContent).toBe('01');
});

it('useRows gives no rows without a view, and keeps the last rows of a disposed one', () => {
  const { id } = world.spawn(Health);
  const props: { view?: ReturnType<typeof weakestTwo> } = {};
  const { log, again } = renderHook(() => useRows(props.view));
  props.view = weakestTwo();
  again();
  write(() => props.view!.dispose());
  again();
  expect(log).toEqual([[], [{ id, hp: 100 }], [{ id, hp: 100 }]]);
});

describe.each([false, true])('with StrictMode %s', (strict) => {
  it('useRows follows a joined entity', () => {
    const user = world.spawn(User({ name: 'Ann' }));
    world.spawn(Health, Likes(user));
    const view = createView(world.query(Health), {
      select: (read, entity) => read(entity.target(Likes)!, User).name,
    });
    const Names = () => useRows(view).join();
    const { page } = render(<Names />, { strict });
    write(() => user.set(User, { name: 'Bea' }));
    expect(page.textContent).toBe('Bea');
  });

  it('readers that mount in a transition commit one state, though it changes between them', () => {
    const entity = world.spawn(Health);
    const view = weakestTwo();
    const commits = new Set<string | null>();
    let reveal = (): void => {};
    function useCommitLog(): void {
      useLayoutEffect(() => void commits.add(page.textContent));
    }
    function Reader() {
      useCommitLog();
      return `${useSnapshot(entity, Health)?.hp} ${useRows(view)[0].hp};`;
    }
    // Stands for a write that arrives while React has paused the render.
    function Writer() {
      if (entity.require(Health).hp === 100) entity.set(Health, { hp: 5 });
      return null;
    }
    function App() {
      const [isShown, setIsShown] = useState(false);
      reveal = () => startTransition(() => setIsShown(true));
      return isShown && [<Reader key="a" />, <Writer key="b" />, <Reader key="c" />];
    }
    const { page } = render(<App />, { strict });
    act(() => reveal());
    expect([...commits]).toEqual(['5 5;5 5;']);
  });
});
