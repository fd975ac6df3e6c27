import { describe, expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { linkAdded$, relation, sources$, World, type Entity, type LinkEvent } from 'rx-world';
import type { Observable } from 'rxjs';
import { compileOnly, Health } from './fixtures';

const ChildOf = relation('ChildOf', { exclusive: true });
const Owes = relation('Owes', { data: { amount: 0 } });
const Shares = relation('Shares', { data: () => new Set<string>() });

describe('a relation', () => {
  test('gives a value only if it has data', () => {
    const world = new World();
    const bank = world.spawn();
    const debtor = world.spawn(ChildOf(bank), Owes(bank), Shares(bank));
    expectTypeOf(debtor.get(Owes(bank))).toEqualTypeOf<{ amount: number } | undefined>();
    expectTypeOf(debtor.target(ChildOf)).toEqualTypeOf<Entity | undefined>();
    expectTypeOf(linkAdded$(world, Owes)).toEqualTypeOf<
      Observable<LinkEvent<{ amount: number }>>
    >();
    expectTypeOf(sources$(bank, Owes)).toEqualTypeOf<Observable<readonly Entity[]>>();
    world.query(ChildOf, ChildOf(bank), Owes(bank), Shares).each((_entity, ...values) => {
      expectTypeOf(values).toEqualTypeOf<[{ amount: number }, Set<string>]>();
      expect(values).toEqual([{ amount: 0 }, new Set()]);
    });
  });

  test('refuses wrong targets, data and options', () => {
    const entity = new World().spawn();
    compileOnly(() => [
      // @ts-expect-error a target is an entity
      ChildOf(entity.id),
      // @ts-expect-error ChildOf has no data
      ChildOf(entity, {}),
      // @ts-expect-error an amount is a number
      Owes(entity, { amount: '1' }),
      // @ts-expect-error Owes has no rate
      entity.set(Owes(entity), { rate: 1 }),
      // @ts-expect-error a component is no relation
      entity.targets(Health),
      // @ts-expect-error a pair is no relation
      entity.sources(ChildOf(entity)),
      // @ts-expect-error no such end
      relation('Bad', { cascade: 'both' }),
    ]);
  });
});
