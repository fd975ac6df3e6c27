import { expect, test } from '@jest/globals';
import {
  anyOf,
  component,
  not,
  optional,
  packed,
  relation,
  tag,
  World,
  type Entity,
  type Query,
} from 'rx-world';
import { transaction } from 'rx-world/persist';
import { createView } from 'rx-world';

const Boss = tag('Boss');
const Name = component('Name', { text: '' });
const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources' });
const Owes = relation('Owes', { data: { amount: 0 } });

const spawn = (world: World, text: string, ...parts: object[]) =>
  world.spawn(Name({ text }), ...parts);

function logOf(query: Query): string[] {
  const log: string[] = [];
  const note = (event: string) => (entity: Entity) =>
    log.push(`${event} ${entity.require(Name).text}`);
  query.added$.subscribe(note('added'));
  query.removed$.subscribe(note('removed'));
  query.changed$.subscribe(note('changed'));
  return log;
}

test('queries with relation terms are cached by their terms, in any order', () => {
  const world = new World();
  const a = world.spawn();
  const first = world.query(ChildOf(world.query(Boss)), not(Owes(a)));
  expect(world.query(not(Owes(a)), ChildOf(world.query(Boss)))).toBe(first);
  expect(world.query(ChildOf(world.query(Name)), not(Owes(a)))).not.toBe(first);
});

test("a target's step emits each source once, as entered or as changed", () => {
  const world = new World();
  const old = spawn(world, 'old', Boss);
  const rising = spawn(world, 'rising');
  spawn(world, 'a', Owes(rising));
  spawn(world, 'b', Owes(rising), Owes(old));
  spawn(world, 'c', Owes(rising), Owes(old));
  const log = logOf(world.query(Owes(world.query(Boss))));
  rising.add(Boss);
  expect(log.splice(0)).toEqual(['added a', 'changed b', 'changed c']);
  rising.remove(Boss);
  expect(log).toEqual(['removed a', 'changed b', 'changed c']);
});

test('a write to a link that does not match is no change', () => {
  const world = new World();
  const [boss, other] = [world.spawn(Boss), world.spawn()];
  const debtor = spawn(world, 'a', Owes(other), Owes(boss));
  const debtors = world.query(Owes(world.query(Boss)));
  const log = logOf(debtors);
  debtor.set(Owes(other), { amount: 1 });
  expect(log).toEqual([]);
  debtors.update((_entity, debt) => {
    debt.amount = 5;
  });
  expect(log).toEqual(['changed a']);
  expect(debtor.get(Owes(boss))).toEqual({ amount: 5 });
});

test('a target that leaves and comes back is no net change, and a failed transaction is no event', () => {
  const world = new World();
  const boss = world.spawn(Boss);
  spawn(world, 'a', Owes(boss));
  const query = world.query(Name, optional(Owes(world.query(Boss))));
  const reader = query.reader();
  reader.read();
  boss.remove(Boss).add(Boss);
  const log = logOf(query);
  expect(() =>
    transaction(world, () => {
      boss.destroy();
      throw new Error('refused');
    }),
  ).toThrow('refused');
  expect(log).toEqual([]);
  expect(reader.read()).toEqual({ added: [], removed: [], changed: [] });
});

test('a source does not pass through a query while nested queries catch up', () => {
  const world = new World();
  const top = spawn(world, 'top');
  const middle = spawn(world, 'middle', ChildOf(top));
  spawn(world, 'low', ChildOf(middle), Owes(top));
  const bosses = world.query(Boss);
  const log = logOf(world.query(Owes(bosses), not(ChildOf(world.query(ChildOf(bosses))))));
  top.add(Boss).remove(Boss);
  expect(log).toEqual([]);
});

test('a cascade brings no source into a query on its way out', () => {
  const world = new World();
  const boss = spawn(world, 'boss', Boss);
  spawn(world, 'child', ChildOf(boss));
  const logs = [not(ChildOf(world.query(Boss))), not(ChildOf(boss))].map((term) =>
    logOf(world.query(term)),
  );
  boss.destroy();
  expect(logs).toEqual([['removed boss'], ['removed boss']]);
});

test('not with a pair excludes nobody once the target is gone', () => {
  const world = new World();
  const bank = world.spawn();
  spawn(world, 'debtor', Owes(bank));
  const log = logOf(world.query(Name, not(Owes(bank))));
  bank.destroy();
  spawn(world, 'late');
  expect(log).toEqual(['added debtor', 'added late']);
});

test('a source stays in anyOf when it moves from one of the targets to the other', () => {
  const world = new World();
  const [left, right] = [world.spawn(), world.spawn()];
  const log = logOf(world.query(anyOf(ChildOf(left), ChildOf(right))));
  spawn(world, 'a', ChildOf(left)).add(ChildOf(right)).remove(ChildOf);
  expect(log).toEqual(['added a', 'removed a']);
});

test('chunks hold only the members', () => {
  const Mass = packed('Mass', { kg: 'f32' });
  const world = new World();
  world.spawn(Mass({ kg: 1 }), ChildOf(world.spawn()));
  world.spawn(Mass({ kg: 2 }), ChildOf(world.spawn(Boss)));
  const seen: number[] = [];
  world.query(Mass, ChildOf(world.query(Boss))).eachChunk(({ start, end }, mass) => {
    seen.push(...mass.kg.subarray(start, end));
  });
  expect(seen).toEqual([2]);
});

test("a view's rows follow the first matching link", () => {
  const world = new World();
  const [first, second] = [world.spawn(Boss), world.spawn(Boss)];
  world.spawn(Owes(first, { amount: 1 }), Owes(second, { amount: 2 }));
  const view = createView(world.query(Owes(world.query(Boss))), {
    select: (_read, _entity, debt) => debt.amount,
  });
  const log: unknown[] = [];
  view.rows$.subscribe((rows) => log.push(rows));
  first.remove(Boss);
  second.destroy();
  expect(log).toEqual([[1], [2], []]);
});

test('a target that queries have named is collected', async () => {
  const world = new World();
  const lasting = world.spawn();
  const queryAndDestroy = (target: Entity) => {
    world.query(not(Owes(target)));
    world.query(anyOf(Owes(lasting), Owes(target)));
    world.query(Owes(lasting), ChildOf(world.query(Owes(target))));
    world.query(ChildOf(world.query(Boss)), optional(Owes(target)));
    target.destroy();
    return new WeakRef(target);
  };
  const reference = queryAndDestroy(world.spawn());
  await new Promise((resolve) => setTimeout(resolve));
  globalThis.gc!();
  expect(reference.deref()).toBeUndefined();
  expect(world.query(Owes(lasting)).size).toBe(0);
});
