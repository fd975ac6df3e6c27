import { test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { anyOf, not, optional, relation, World, type Query } from 'rx-world';
import { compileOnly, Health } from './fixtures';

const ChildOf = relation('ChildOf');
const Owes = relation('Owes', { data: { amount: 0 } });

test('a relation term gives the data of a link, and is no component type', () => {
  const world = new World();
  const bank = world.spawn();
  const living = world.query(Health);
  type Debt = { amount: number };
  expectTypeOf(
    world.query(ChildOf(living), Owes(living), optional(Owes(living)), optional(Owes(bank))),
  ).toEqualTypeOf<Query<[Debt, Debt | undefined, Debt | undefined], []>>();
  expectTypeOf(world.query(not(Owes(living)), anyOf(Owes(bank), ChildOf(living)))).toEqualTypeOf<
    Query<[], []>
  >();
  compileOnly(() => {
    // @ts-expect-error A term is no component type.
    bank.get(Owes(living));
    // @ts-expect-error A term has no data.
    Owes(living, { amount: 1 });
  });
});
