import { expect, test } from '@jest/globals';
import {
  anyOf,
  component,
  Disabled,
  not,
  optional,
  relation,
  tag,
  World,
  type Entity,
  type Query,
} from 'rx-world';
import { createHistory, transaction } from 'rx-world/persist';

const Boss = tag('Boss');
const Health = component('Health', { hp: 0 });
const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources' });
const Owes = relation('Owes', { data: { amount: 0 } });

type Test = (entity: Entity) => boolean;
interface Case {
  readonly query: Query;
  readonly matches: Test;
  readonly values?: (entity: Entity) => unknown[];
}

function casesFor(world: World, a: Entity, b: Entity): Case[] {
  const shown =
    (matches: Test): Test =>
    (e) =>
      e.isAlive && !e.has(Disabled) && matches(e);
  const childOf =
    (matches: Test): Test =>
    (e) =>
      e.targets(ChildOf).some(shown(matches));
  const debtTo = (e: Entity, matches: Test) => {
    const target = e.targets(Owes).find(shown(matches));
    return target && e.get(Owes(target));
  };
  const isBoss: Test = (e) => e.has(Boss);
  const isHealthy: Test = (e) => e.has(Health);
  const bosses = world.query(Boss);
  const minions = world.query(ChildOf(bosses));
  const cases: Case[] = [
    { query: minions, matches: childOf(isBoss) },
    { query: world.query(not(ChildOf(bosses))), matches: (e) => !childOf(isBoss)(e) },
    {
      query: world.query(Owes(minions), not(ChildOf(bosses))),
      matches: (e) => !!debtTo(e, childOf(isBoss)) && !childOf(isBoss)(e),
      values: (e) => [debtTo(e, childOf(isBoss))],
    },
    {
      query: world.query(optional(Owes(bosses)), optional(Owes(world.query(Health)))),
      matches: () => true,
      values: (e) => [debtTo(e, isBoss), debtTo(e, isHealthy)],
    },
    {
      query: world.query(Health, not(Owes(a)), optional(Owes(b))),
      matches: (e) => e.has(Health) && !e.has(Owes(a)),
      values: (e) => [e.get(Health), e.get(Owes(b))],
    },
    {
      query: world.query(anyOf(Owes(a), Owes(b)), not(Boss)),
      matches: (e) => (e.has(Owes(a)) || e.has(Owes(b))) && !isBoss(e),
    },
    {
      query: world.query(anyOf(Boss, Owes(a), ChildOf(minions))),
      matches: (e) => isBoss(e) || e.has(Owes(a)) || childOf(childOf(isBoss))(e),
    },
    {
      query: world.query(Owes(a), not(Owes(b), ChildOf(bosses))),
      matches: (e) => e.has(Owes(a)) && !e.has(Owes(b)) && !childOf(isBoss)(e),
      values: (e) => [e.get(Owes(a))],
    },
    {
      query: world.query(ChildOf(world.query(Owes(a)))),
      matches: childOf((e) => e.has(Owes(a))),
    },
  ];
  return cases.map((item) => ({ ...item, matches: shown(item.matches) }));
}

const idsOf = (entities: Iterable<Entity>) =>
  [...entities].map(({ id }) => id).sort((x, y) => x - y);

/** Follows a query by events, by an effect and by `changes$`. The result compares each with the world. */
function follow(world: World, { query, matches, values = () => [] }: Case): () => void {
  const text = (e: Entity) => JSON.stringify(values(e));
  const byEvents = new Set(query.entities);
  const impossible: Entity[] = [];
  query.added$.subscribe((e) => (byEvents.has(e) ? impossible.push(e) : byEvents.add(e)));
  query.removed$.subscribe((e) => byEvents.delete(e) || impossible.push(e));
  const byEffect = new Map<Entity, readonly unknown[]>();
  query.effect((e, ...given) => {
    byEffect.set(e, given);
    return () => void byEffect.delete(e);
  });
  const byChanges = new Map<Entity, string>();
  query.changes$.subscribe(({ added, changed, removed }) => {
    for (const e of removed) byChanges.delete(e);
    for (const e of [...added, ...changed]) byChanges.set(e, text(e));
  });
  return () => {
    const expected = idsOf(world.query(optional(Disabled)).entities.filter(matches));
    const found = [query.entities, byEvents, byEffect.keys(), byChanges.keys(), impossible];
    expect(found.map(idsOf)).toEqual([expected, expected, expected, expected, []]);
    const seen: string[][] = [];
    query.each((e, ...given) => {
      seen.push([JSON.stringify(given), JSON.stringify(byEffect.get(e)), byChanges.get(e)!]);
    });
    expect(seen).toEqual(query.entities.map((e) => [text(e), text(e), text(e)]));
  };
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])(
  'relation terms equal a recomputation after any writes (seed %i)',
  (seed) => {
    let state = seed;
    const random = (count: number) => {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      return (state >>> 8) % count;
    };
    const world = new World();
    const pool = Array.from({ length: 7 }, () => world.spawn());
    const cases = casesFor(world, pool[0], pool[1]);
    const checks = cases.map((item) => follow(world, item));
    const history = createHistory(world);
    let amount = 0;
    const write = () => {
      const [e, other] = [pool[random(7)], pool[random(7)]];
      if (!e.isAlive) return void world.addEntity(e);
      if (!other.isAlive) return void world.addEntity(other);
      amount++;
      const writes = [
        () => e.add(Boss),
        () => e.remove(Boss),
        () => e.add(Health({ hp: amount })),
        () => e.remove(Health, Boss),
        () => e.add(ChildOf(other)),
        () => e.add(ChildOf(other), Boss),
        () => e.remove(ChildOf),
        () => e.add(Owes(other, { amount })),
        () => e.add(Owes(other, { amount }), Health),
        () => e.remove(Owes(other), Boss),
        () => e.has(Owes(other)) && e.set(Owes(other), { amount }),
        () => (random(3) === 0 ? e.add(Disabled) : e.remove(Disabled)),
        () => random(3) === 0 && world.removeEntity(e),
      ];
      writes[random(writes.length)]();
    };
    const writeSome = () => {
      for (let count = 1 + random(6); count > 0; count--) write();
    };
    const failWrites = () => {
      writeSome();
      throw new Error('refused');
    };
    const orders = () => cases.map(({ query }) => query.entities.map(({ id }) => id));
    for (let turn = 0; turn < 150; turn++) {
      const choice = random(8);
      if (choice === 0) {
        const before = orders();
        expect(() => transaction(world, failWrites)).toThrow('refused');
        expect(orders()).toEqual(before);
      } else if (choice === 1) history.undo();
      else if (choice < 4) world.batch(writeSome);
      else write();
      for (const check of checks) check();
    }
  },
);
