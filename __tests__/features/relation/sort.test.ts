import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { World, sortSources, sources$, type Entity } from 'rx-world';
import { createHistory, createRegistry, load, save, transaction } from 'rx-world/persist';
import { createReplica, optimistic, patches$ } from 'rx-world/sync';
import { nameOf, record, refusal, throwing } from '../../helpers';
import { cast, ChildOf, watchLinks, word } from './fixtures';

const byName = (a: Entity, b: Entity) => nameOf(a).localeCompare(nameOf(b));

function setUp(letters: string) {
  const world = new World();
  const parent = world.spawn();
  for (const child of cast(world, letters)) child.add(ChildOf(parent));
  const log = watchLinks(world, ChildOf);
  const orders = record(sources$(parent, ChildOf), word);
  return { world, parent, log, orders, sort: () => sortSources(parent, ChildOf, byName) };
}

describe('sortSources', () => {
  test('emits once, moves as few links as it can, and is silent if the order stays', () => {
    const { orders, log, sort } = setUp('bcda');
    sort();
    sort();
    expect(orders).toEqual(['bcda', 'abcd']);
    expect(log).toHaveLength(1);
  });

  test('sorts stably, and is one undo step', () => {
    const property = fc.property(fc.array(fc.nat(4), { maxLength: 12 }), (keys) => {
      const world = new World();
      const parent = world.spawn();
      const keyOf = new Map(keys.map((key) => [world.spawn(ChildOf(parent)), key]));
      const compare = (a: Entity, b: Entity) => keyOf.get(a)! - keyOf.get(b)!;
      const ids = (entities: Iterable<Entity>) => Array.from(entities, ({ id }) => id);
      const history = createHistory(world);
      sortSources(parent, ChildOf, compare);
      const sorted = ids([...keyOf.keys()].sort(compare));
      expect(ids(parent.sources(ChildOf))).toEqual(sorted);
      history.undo();
      expect(ids(parent.sources(ChildOf))).toEqual(ids(keyOf.keys()));
      history.redo();
      expect(ids(parent.sources(ChildOf))).toEqual(sorted);
    });
    fc.assert(property, { seed: 17, numRuns: 60 });
  });

  test('changes nothing if compare throws or the transaction fails', () => {
    const { world, parent, orders, log, sort } = setUp('cab');
    expect(() => sortSources(parent, ChildOf, throwing(new Error('no')))).toThrow('no');
    const sortAndFail = () => {
      sort();
      throw new Error('no');
    };
    expect(() => transaction(world, sortAndFail)).toThrow('no');
    expect([orders, log, word(parent.sources(ChildOf))]).toEqual([['cab'], [], 'cab']);
  });

  test('refuses a compare that changes the sources, or is no function', () => {
    const { parent } = setUp('ba');
    const removing = (a: Entity) => {
      a.remove(ChildOf);
      return -1;
    };
    expect(refusal(() => sortSources(parent, ChildOf, removing)).code).toBe('INVALID_ARGUMENT');
    expect(refusal(() => sortSources(parent, ChildOf, 1 as never)).code).toBe('INVALID_ARGUMENT');
  });

  test('is taken back with a rejected optimistic write', () => {
    const { world, orders, sort } = setUp('dbca');
    optimistic(world, sort).reject();
    optimistic(world, sort).confirm();
    expect(orders).toEqual(['dbca', 'abcd', 'dbca', 'abcd']);
  });

  test('reaches saves and replicas', () => {
    const { world, sort } = setUp('dbca');
    const registry = createRegistry({ ChildOf });
    const [remote, loaded] = [new World(), new World()];
    const replica = createReplica(remote, registry);
    patches$(world, registry).subscribe((patch) => replica.apply(patch));
    sort();
    load(loaded, registry, save(world, registry));
    for (const copy of [remote, loaded]) {
      const { entities } = copy.query();
      const places = entities[0].sources(ChildOf).map((child) => entities.indexOf(child));
      expect(places).toEqual([4, 2, 3, 1]);
    }
  });
});
