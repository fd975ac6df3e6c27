import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { component, createIndex, Entity, relation, World } from 'rx-world';
import { applyData, createRegistry, load, save, toData, type Registry } from 'rx-world/persist';
import { createReplica, patches$ } from 'rx-world/sync';
import { warningsOf } from '../../helpers';
import { Box, Item, Pose, Position, registry, Vector } from '../scene';

type Loose = Record<string, unknown>;

const holding = (part: object): Entity => new World().spawn(part);
const copyOf = (entity: Entity, from: Registry, to = from): Entity =>
  load(new World(), to, save(entity, from))[0];
const messagesOf = (action: () => unknown): string[] =>
  warningsOf(action).map(({ code, message }) => `${code} ${message}`);

/** The entity in a replica that follows `entity`'s world. */
function replicated(entity: Entity, types: Registry): Entity {
  const replica = createReplica(new World(), types);
  patches$(entity.world!, types).subscribe((patch) => replica.apply(patch));
  return replica.entityOf(entity.id)!;
}

describe('a deleted field', () => {
  const Purse = component<Partial<Record<'gold' | 'gems', number>>>('Purse', { gold: 5, gems: 1 });
  const purses = createRegistry({ Purse });
  function spendGems(entity: Entity): Entity {
    delete entity.require(Purse).gems;
    entity.changed(Purse);
    return entity;
  }

  test('stays deleted, while a field that a later release adds gets its default', () => {
    const Later = component('Purse', { gold: 5, gems: 1, keys: 2 });
    const copy = copyOf(spendGems(holding(Purse)), purses, createRegistry({ Purse: Later }));
    expect(copy.require(Later)).toStrictEqual({ gold: 5, keys: 2 });
  });

  test('is absent from what a migration gets, and the migration can fill it', () => {
    const migrations = { 2: (old: Loose) => ({ ...old, gems: 'gems' in old ? -1 : 9 }) };
    const later = createRegistry({ Purse: { type: Purse, version: 2, migrations } });
    expect(copyOf(spendGems(holding(Purse)), purses, later).require(Purse).gems).toBe(9);
  });

  test("stays deleted in a link's data", () => {
    const Owes = relation('Owes', { data: { amount: 1, due: 3 } });
    const world = new World();
    const bank = world.spawn();
    delete (world.spawn(Owes(bank)).require(Owes(bank)) as Loose).due;
    const types = createRegistry({ Owes });
    const [lender, debtor] = load(new World(), types, save(world, types));
    expect(debtor.require(Owes(lender))).toStrictEqual({ amount: 1 });
  });

  test("goes from a replica and from the replica's indexes, and can return", () => {
    const hero = holding(Purse);
    const twin = replicated(hero, purses);
    const byGems = createIndex(twin.world!, Purse, ({ gems }) => gems ?? 'none');
    spendGems(hero);
    expect(twin.require(Purse)).toStrictEqual({ gold: 5 });
    expect(byGems.has('none')).toBe(true);
    hero.set(Purse, { gems: 1 });
    expect(twin.require(Purse)).toStrictEqual({ gold: 5, gems: 1 });
  });

  test('is deleted by applyData, and stays deleted under further data', () => {
    const other = holding(Purse);
    applyData(other, purses, toData(spendGems(holding(Purse)), purses));
    applyData(other, purses, { Purse: { gold: 7 } });
    expect(other.require(Purse)).toStrictEqual({ gold: 7 });
  });
});

test('an array with holes is stored in the size of its items, and keeps its holes', () => {
  const seats: string[] = [];
  seats[3] = 'Ada';
  seats[4_000_000_000] = 'Bo';
  seats.length += 5;
  const entity = holding(Box);
  entity.require(Box).value = seats;
  expect(save(entity, registry).length).toBeLessThan(250);
  const loaded = copyOf(entity, registry).require(Box).value as string[];
  expect([loaded.length, Object.entries(loaded)]).toEqual([seats.length, Object.entries(seats)]);
});

describe('a class with setters', () => {
  class Tank {
    #fuel = 10;
    #capacity = 10;
    get fuel(): number {
      return this.#fuel;
    }
    set fuel(fuel: number) {
      this.#fuel = Math.min(fuel, this.#capacity);
    }
    get capacity(): number {
      return this.#capacity;
    }
    set capacity(capacity: number) {
      this.#capacity = capacity;
    }
  }
  class StrictTank extends Tank {
    override get fuel(): number {
      return super.fuel;
    }
    override set fuel(fuel: number) {
      if (fuel > this.capacity) throw new RangeError('overfull');
      super.fuel = fuel;
    }
  }
  const tanks = createRegistry({ Tank, StrictTank });

  test.each([Tank, StrictTank])('loads although one setter depends on a later one: %p', (Type) => {
    const entity = holding(Object.assign(new Type(), { capacity: 80, fuel: 60 }));
    expect(messagesOf(() => expect(copyOf(entity, tanks).require(Type).fuel).toBe(60))).toEqual([]);
  });

  test.each([Tank, StrictTank])('reaches a replica with both values: %p', (Type) => {
    const entity = holding(new Type());
    const twin = replicated(entity, tanks);
    entity.set(Type, { capacity: 80, fuel: 60 });
    expect([twin.require(Type).capacity, twin.require(Type).fuel]).toEqual([80, 60]);
  });

  test('is reported when no order of its setters gives its state', () => {
    const entity = holding(Object.assign(new Tank(), { capacity: 80, fuel: 60 }, { capacity: 2 }));
    expect(messagesOf(() => save(entity, tanks))).toEqual([
      expect.stringMatching(/^LOSSY_SAVE .*entities\[0\]\.Tank, the setters of Tank/),
    ]);
  });

  test('is reported once for a #private field without a setter, unless it has create', () => {
    class Meter extends Tank {
      #trips = 0;
      drive(): number {
        return ++this.#trips;
      }
    }
    const meters = [holding(new Meter()), holding(new Meter())];
    expect(messagesOf(() => save(meters, createRegistry({ Meter })))).toEqual([
      expect.stringMatching(/^LOSSY_SAVE .*no getter and setter for #trips,/),
    ]);
    const knowing = createRegistry({ Meter: { type: Meter, create: () => new Meter() } });
    expect(messagesOf(() => save(meters, knowing))).toEqual([]);
  });
});

test.each<[string, unknown]>([
  ['added to an array', /b/.exec('abc')],
  ['added to a Map', Object.assign(new Map(), { limit: 3 })],
  ['Symbol(secret)', { [Symbol('secret')]: 1 }],
  ['is not enumerable', Object.defineProperty({}, 'quiet', { value: 1 })],
  ['without a prototype', Object.create(null)],
  ['a Buffer would load as a Uint8Array', Buffer.from('a')],
  ['lastIndex', Object.assign(/a/g, { lastIndex: 1 })],
  ['hides a method', Object.assign(new Item('key'), { toString: 1 })],
])('save warns of a loss with its place, and the rest loads: %s', (cause, value) => {
  const entity = holding(Box);
  entity.require(Box).value = value;
  const messages = messagesOf(() => copyOf(entity, registry));
  expect(messages).toEqual([expect.stringMatching(/^LOSSY_SAVE .*entities\[0\]\.Box\.value/)]);
  expect(messages[0]).toContain(cause);
});

test.each([
  ['the schema says "too big"', () => ({ issues: [{ message: 'too big' }] })],
  ['drops value', () => ({ value: {} })],
])('save warns of a value that its schema would not give back: %s', (cause, validate) => {
  const types = createRegistry({ Box: { type: Box, schema: { '~standard': { validate } } } });
  expect(messagesOf(() => save(holding(Box), types))).toEqual([expect.stringContaining(cause)]);
});

test('an asynchronous decode or migration is reported', () => {
  const later = (): never => Promise.resolve({}) as never;
  const types = createRegistry({
    Box: { type: Box, encode: () => 1, decode: later, version: 2, migrations: { 2: later } },
  });
  const level = { versions: {}, entities: [{ Box: 1 }] };
  expect(messagesOf(() => load(new World(), types, level))).toEqual([
    expect.stringMatching(/^ASYNC_CALLBACK The migration of Box to version 2/),
    expect.stringMatching(/^ASYNC_CALLBACK The decode function of Box/),
  ]);
});

test('fields that are set and deleted at any depth load and replicate equal, with no warning', () => {
  const Bag = component('Bag', () => ({ x: 1, limits: { low: 0 } }));
  const types = createRegistry({ Pose, Position, Item, Bag });
  const name = fc.constantFrom('x', 'y', 'X', 'low', 'lov', 'high', 'scale', 'limits', '$deleted');
  const { value } = fc.letrec<{ value: unknown }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(0, 1, -0, NaN, '', true, null, undefined),
      fc.sparseArray(tie('value'), { maxLength: 6 }),
      fc.dictionary(name, tie('value'), { maxKeys: 3, noNullPrototype: true }),
      tie('value').map((x) => new Position(x as number)),
    ),
  }));
  const parts = [Pose, Position, Bag] as const;
  const edit = fc.tuple(fc.nat(2), fc.option(name), name, fc.boolean(), value);
  const contents = (entity: Entity): unknown[] => parts.map((type) => entity.get(type as never));
  const property = fc.property(fc.array(edit, { maxLength: 12 }), (edits) => {
    const entity = new World().spawn(Pose({ scale: new Vector() }), new Position(), Bag);
    const twin = replicated(entity, types);
    for (const [part, outer, key, isDeletion, field] of edits) {
      const whole = contents(entity)[part] as Loose;
      const inner = outer === null ? undefined : whole[outer];
      const isHolder = typeof inner === 'object' && inner !== null && !Array.isArray(inner);
      const holder = isHolder ? (inner as Loose) : whole;
      if (isDeletion) Reflect.deleteProperty(holder, key);
      else holder[key] = field;
      entity.changed(parts[part] as never);
      expect(contents(twin)).toStrictEqual(contents(entity));
    }
    expect(contents(copyOf(entity, types))).toStrictEqual(contents(entity));
  });
  expect(messagesOf(() => fc.assert(property, { seed: 41_977, numRuns: 400 }))).toEqual([]);
});
