import { render, renderHook, write } from './render';
import { describe, expect, it } from '@jest/globals';
import { relation, World, type Entity } from 'rx-world';
import { useComponent, useComponentEffect, useEntity, useSources, useSystem } from 'rx-world/react';
import { ChildOf, Health, world } from './fixtures';

it('useComponentEffect calls the latest effect, cleans up, and does not render', () => {
  const a = world.spawn(Health);
  const calls: string[] = [];
  let label = 'old';
  const { log, again, unmount } = renderHook(() => {
    const seen = label;
    useComponentEffect(a, Health, (health) => {
      calls.push(`${seen} ${health?.hp}`);
      return () => calls.push('clean');
    });
  });
  label = 'new';
  again();
  write(() => a.set(Health, { hp: 1 }));
  unmount();
  a.set(Health, { hp: 2 });
  expect(calls).toEqual(['old 100', 'clean', 'new 1', 'clean']);
  expect(log).toHaveLength(2);
});

it('useSystem runs in its phase, with its throttle and the latest function', () => {
  const calls: string[] = [];
  let label = 'old';
  const { again, unmount } = renderHook(() => {
    const seen = label;
    useSystem((_, delta) => calls.push(`slow ${delta}`), { phase: 'late', throttle: 2 });
    useSystem(() => calls.push(seen));
  });
  world.update(2);
  label = 'new';
  again();
  world.update(1);
  world.update(1);
  unmount();
  world.update(5);
  expect(calls).toEqual(['old', 'slow 2', 'new', 'new', 'slow 2']);
});

it('an owned entity moves to another provided world', () => {
  const other = new World();
  const { log, again } = renderHook(() => useEntity(Health));
  again(other);
  expect(log[1]).toBe(log[0]);
  expect([world.size, other.size]).toEqual([0, 1]);
});

describe.each([false, true])('with StrictMode %s', (strict) => {
  function Hero() {
    const entity = useEntity(Health);
    useSystem(() => entity.set(Health, ({ hp }) => ({ hp: hp - 1 })));
    return useComponent(entity, Health)?.hp;
  }

  it('there is one entity and one system while mounted, and none after', () => {
    const { page, show } = render(<Hero />, { strict });
    write(() => world.update(1));
    expect([world.size, page.textContent]).toEqual([1, '99']);
    const hero = world.query(Health).single();
    show(null);
    world.update(1);
    expect([world.size, hero.require(Health).hp]).toEqual([0, 99]);
  });

  it('unmounting after the world was disposed is harmless', () => {
    const { page, show } = render(<Hero />, { strict });
    write(() => world.dispose());
    show(null);
    expect(page.textContent).toBe('');
  });

  function Child({ parent }: { parent: Entity }) {
    return useComponent(useEntity(Health, ChildOf(parent)), Health)?.hp;
  }
  function Parent({ count }: { count: number }) {
    const parent = useEntity();
    const children = Array.from({ length: count }, (_, key) => <Child key={key} parent={parent} />);
    return (
      <>
        {useSources(parent, ChildOf).length}:{children}
      </>
    );
  }

  it('a parent and its children stay linked, although the relation cascades', () => {
    const { page, show } = render(<Parent count={1} />, { strict });
    expect([world.size, page.textContent]).toEqual([2, '1:100']);
    show(<Parent count={2} />);
    write(() => world.query(ChildOf).first!.set(Health, { hp: 5 }));
    expect([world.size, page.textContent]).toEqual([3, '2:5100']);
    show(<Parent count={1} />);
    expect([world.size, page.textContent]).toEqual([2, '1:5']);
    show(null);
    expect(world.size).toBe(0);
  });

  it('a link keeps its data', () => {
    const Owes = relation('Owes', { data: { sum: 0 } });
    const bank = world.spawn();
    const Debtor = () => (useEntity(Owes(bank, { sum: 3 })), null);
    render(<Debtor />, { strict });
    expect(bank.sources(Owes).map((debtor) => debtor.require(Owes(bank)).sum)).toEqual([3]);
  });
});
