import { describe, expect, test } from '@jest/globals';
import { Disabled, not, optional, sources$, World, type Entity } from 'rx-world';
import { Dead, Health, nameOf, netChange, record, spawn, watch } from '../../helpers';
import { survivors } from '../../helpers/gc';
import { Aims, cast, Likes, Owes, watchLinks, word } from './fixtures';

describe('a query for one target', () => {
  test('is cached, and starts with the present sources', () => {
    const world = new World();
    const [a, b, p, q] = cast(world, 'abpq');
    b.add(Likes(p));
    a.add(Likes(p), Likes(q));
    expect(world.query(Likes(p))).toBe(world.query(Likes(p)));
    expect([word(world.query(Likes(p))), word(world.query(Likes(q)))]).toEqual(['ba', 'a']);
  });

  test('keeps its order and values as it grows large and shrinks again', () => {
    const world = new World();
    const bank = world.spawn();
    const query = world.query(Owes(bank));
    const amounts = () => query.columns()[0].map(({ amount }) => amount);
    const all = Array.from({ length: 200 }, (_, amount) => world.spawn(Owes(bank, { amount })));
    expect(amounts()).toEqual([...all.keys()]);
    all.forEach((debtor, i) => i % 50 > 0 && debtor.remove(Owes));
    expect(amounts()).toEqual([0, 50, 100, 150]);
    all[100].destroy();
    all[1].add(Owes(bank, { amount: 1 }));
    expect([amounts(), query.has(all[2])]).toEqual([[0, 50, 150, 1], false]);
  });

  test('hears of its own link and no other', () => {
    const world = new World();
    const [a, p, q] = cast(world, 'apq');
    const log = watch(world.query(Owes(p)));
    const net = record(world.query(Owes(p)).changes$, netChange);
    a.add(Owes(q)).add(Owes(p)).set(Owes(q), { amount: 1 }).set(Owes(p), { amount: 2 });
    a.remove(Owes(q));
    world.batch(() => a.set(Owes(p), { amount: 3 }).set(Owes(p), { amount: 2 }));
    p.destroy();
    expect(log).toEqual(['+a', '~a', '~a', '~a', '-a']);
    expect(net).toEqual(['', '+a', '~a', '-a']);
  });

  test('hands an entity to the next target in one step', () => {
    const world = new World();
    const [a, p, q] = cast(world, 'apq');
    a.add(Aims(p));
    const [old, next] = [world.query(Aims(p)), world.query(Aims(q))];
    const log = watch(next, watch(old));
    const sizes = record(old.removed$, () => [old.size, next.size]);
    a.add(Aims(q));
    expect([log, sizes]).toEqual([['-a', '+a'], [[0, 1]]]);
  });

  test('follows its other terms, and Disabled', () => {
    const world = new World();
    const [a, p] = cast(world, 'ap');
    const log = watch(world.query(Likes(p), Health, not(Dead), not(Aims)));
    a.add(Likes(p)).add(Health).add(Dead).remove(Dead).add(Disabled).remove(Disabled);
    a.add(Aims(p)).remove(Aims).destroy();
    expect(log.join(' ')).toBe('+a -a +a -a +a -a +a -a');
  });

  test('with two targets needs both links', () => {
    const world = new World();
    const [a, p, q] = cast(world, 'apq');
    const log = watch(world.query(Likes(p), Likes(q)));
    a.add(Likes(q)).add(Likes(p)).remove(Likes(p)).add(Likes(p)).remove(Likes(q)).add(Likes(q));
    p.destroy();
    expect(log.join(' ')).toBe('+a -a +a -a +a -a');
  });

  test('each gives the data of that link, and skips a member that has left', () => {
    const world = new World();
    const [p, q] = cast(world, 'pq');
    const [, b] = ['a', 'b', 'c'].map((name, amount) =>
      spawn(world, name, Owes(q), Owes(p, { amount })),
    );
    const log: unknown[] = [];
    world.query(Owes(p), optional(Health)).each((entity, debt, health) => {
      log.push([nameOf(entity), debt.amount, health]);
      b.remove(Owes(p));
    });
    expect(log).toEqual([
      ['a', 0, undefined],
      ['c', 2, undefined],
    ]);
  });

  test('update announces the link that was written', () => {
    const world = new World();
    const [a, p, q] = cast(world, 'apq');
    a.add(Owes(p), Owes(q));
    const log = watchLinks(world, Owes);
    world.query(Owes(p), Owes(q)).update((_entity, _first, second) => void second.amount++);
    expect([log, a.get(Owes(p)), a.get(Owes(q))]).toEqual([['~a>q'], { amount: 0 }, { amount: 1 }]);
  });

  test('an effect restarts when the data is replaced, and stops with the target', () => {
    const world = new World();
    const [a, p, q] = cast(world, 'apq');
    const log: string[] = [];
    world.query(Owes(p)).effect((_entity, { amount }) => {
      log.push(`start ${amount}`);
      return () => log.push(`stop ${amount}`);
    });
    a.add(Owes(p, { amount: 1 }))
      .add(Owes(q))
      .set(Owes(p), { amount: 2 });
    a.add(Owes(p, { amount: 3 }));
    p.destroy();
    expect(log).toEqual(['start 1', 'stop 1', 'start 3', 'stop 3']);
  });
});

describe('retention', () => {
  function churn(use: (target: Entity) => object): WeakRef<object>[] {
    return Array.from({ length: 50 }, () => {
      const target = world.spawn();
      hero.add(Owes(target));
      const query = use(target);
      target.destroy();
      return [new WeakRef(target), new WeakRef(query)];
    }).flat();
  }
  const world = new World();
  const [hero, home] = cast(world, 'hm');
  hero.add(Likes(home));

  test('a removed target and its queries are collected while the source lives on', async () => {
    const refs = churn((target) => {
      const query = world.query(Owes(target), Likes(home));
      query.each(() => {});
      query.changes$.subscribe().unsubscribe();
      sources$(target, Owes).subscribe();
      expect(query.size).toBe(1);
      return query;
    });
    expect(await survivors(refs)).toBe(0);
  });

  test('a removed source is collected while its target and the query live on', async () => {
    const query = world.query(Likes(home));
    const refs = Array.from({ length: 50 }, () => {
      const source = world.spawn(Likes(home));
      expect(home.sources(Likes).length).toBe(2);
      source.destroy();
      return new WeakRef(source);
    });
    expect([await survivors(refs), word(query)]).toEqual([0, 'h']);
  });
});
