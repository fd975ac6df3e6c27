import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { component, World } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { binaryPatches$, createReplica } from 'rx-world/sync';
import { record } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { survivors } from '../../helpers/gc';
import { Aim, binary, contentsOf, formats, Health, Owes, Position } from './fixtures';
import { registry, Visible } from './fixtures';

const Box = component<{ held: unknown }>('Box');
const boxes = createRegistry({ Box });

test('a patch holds only the fields that changed', () => {
  const { source, patches, local } = binary.connect();
  const hero = source.spawn(new Position(1, 2), Health);
  source.batch(() => hero.set(Position, { x: 1, y: 3 }).set(Health, { note: 'hurt' }));

  expect(contentsOf(patches)).toEqual({
    changed: [{ $id: hero.id, Position: { y: 3 }, Health: { note: 'hurt' } }],
  });
  expect(local(hero).require(Health)).toEqual({ hp: 100, note: 'hurt' });
});

test('a change is encoded once for 50 subscribers', () => {
  let encodings = 0;
  const encode = ({ x, y }: Position) => {
    encodings++;
    return { x, y };
  };
  const decode = ({ x, y }: Position) => new Position(x, y);
  const types = createRegistry({ Health, Position: { type: Position, encode, decode } });
  const world = new World();
  const hero = world.spawn(Position, Visible);
  const choices = [{}, { query: world.query(Visible) }, { deny: [Health] }];
  const logs = Array.from({ length: 50 }, (_, i) =>
    record(formats[i % 2].send$(world, types, choices[i % 3])),
  );
  encodings = 0;
  hero.set(Position, { x: 1 });

  expect(encodings).toBe(1);
  expect(logs.map((log) => log.length)).toEqual(Array(50).fill(2));
});

test.each([
  ['half a surrogate pair', ['\ud83d', 'a\udc00b', { '\ud800': '😀' }, '\ufeffmark']],
  ['numbers that JSON lacks', [0, -0, 0, NaN, Infinity, -Infinity, 1]],
  [
    'huge and tiny numbers',
    [2 ** 53, 1 - 2 ** 53, -(2 ** 53), 2 ** 64, 1.7e308, 5e-324, 10n ** 30n],
  ],
])('%s arrive unchanged, alone and inside other values', (_title, values) => {
  const { source, local, wire } = binary.connect(undefined, boxes);
  const entity = source.spawn(Box({ held: 5 }));
  for (const held of [...values, values]) {
    entity.set(Box, { held });
    expect([wire.errors, local(entity).require(Box).held]).toEqual([[], held]);
  }
});

test('any numbers in a column, and any plain values, arrive unchanged', () => {
  const cells: fc.Arbitrary<unknown>[] = [
    fc.double(),
    fc.float(),
    fc.integer(),
    fc.maxSafeInteger(),
    fc.nat(70_000),
    fc.jsonValue({ maxDepth: 2 }).filter((value) => !JSON.stringify(value).includes('__proto__')),
  ];
  const column = fc.oneof(...cells.map((cell) => fc.array(cell, { minLength: 4, maxLength: 4 })));
  const { source, local, wire } = binary.connect(undefined, boxes);
  const entities = [0, 1, 2, 3].map(() => source.spawn(Box({ held: 0 })));
  const property = fc.property(column, fc.shuffledSubarray([0, 1, 2, 3]), (values, order) => {
    source.batch(() => order.forEach((i) => entities[i].set(Box, { held: values[i] })));
    expect(wire.errors).toEqual([]);
    expect(entities.map((one) => local(one).get(Box))).toEqual(entities.map((one) => one.get(Box)));
  });
  fc.assert(property, { seed: 16, numRuns: 400 });
});

test('changes to more combinations of fields than get a table all arrive', () => {
  const keys = ['a', 'b', 'c', 'd', 'e'];
  const Wide = component('Wide', Object.fromEntries(keys.map((key) => [key, 0])));
  const { source, local } = binary.connect(undefined, createRegistry({ Wide }));
  const entities = Array.from({ length: 32 }, () => source.spawn(Wide));
  source.batch(() =>
    entities.forEach((entity, bits) =>
      entity.set(Wide, Object.fromEntries(keys.map((key, i) => [key, (bits >> i) & 1]))),
    ),
  );
  expect(entities.map((one) => local(one).get(Wide))).toEqual(entities.map((one) => one.get(Wide)));
});

test.each<[string, (patch: Uint8Array<ArrayBuffer>) => unknown]>([
  ['an ArrayBuffer', (patch) => patch.buffer],
  ['a DataView', (patch) => new DataView(patch.buffer)],
  ['a transferred array', (patch) => structuredClone(patch, { transfer: [patch.buffer] })],
  ['a slice of a Buffer', (patch) => Buffer.from([1, 2, 3, ...patch, 4]).subarray(3, -1)],
])('a patch can arrive as %s', (_title, carry) => {
  const source = new World();
  const hero = source.spawn(Position);
  const replica = createReplica(new World(), registry);
  const applied = record(binaryPatches$(source, registry), (patch) => replica.apply(carry(patch)));
  hero.set(Position, { x: 0.1, y: 0.5 });

  expect(applied).toEqual([true, true]);
  expect(replica.entityOf(hero.id)!.require(Position)).toEqual(new Position(0.1, 0.5));
});

test('changed fields join what was received, not local writes or a patch that was rolled back', () => {
  const { source, world, replica, local, wire, sent } = binary.connect();
  const hero = source.spawn(new Position(1, 2));
  wire.isDown = true;
  hero.set(Position, { x: 3 }).remove(Position);
  failAfter(world, () => sent.slice(2).forEach((patch) => replica.apply(patch)));
  local(hero).set(Position, { y: 9 });

  expect(replica.apply(sent[2])).toBe(true);
  expect(local(hero).require(Position)).toEqual(new Position(3, 2));
});

test.each(formats)('$name patches keep no entity alive after it has left', async ({ connect }) => {
  const { source, world, local, wire } = connect((shown) => shown.query(Visible));
  const keeper = source.spawn(Visible, Aim);
  const visit = () => {
    const guest = source.spawn(Visible, Position, Owes(keeper), Aim({ at: keeper }));
    keeper.add(Owes(guest)).set(Aim, { at: guest }).set(Aim, { at: undefined });
    const refs = [new WeakRef(guest), new WeakRef(local(guest))];
    guest.set(Position, { x: 1 }).destroy();
    return refs;
  };
  expect(await survivors(visit())).toBe(0);
  expect([source.size, world.size, wire.errors]).toEqual([1, 1, []]);
});

test.each(formats)('$name patches keep nothing after all have unsubscribed', async ({ send$ }) => {
  const world = new World();
  const visit = () => {
    const deny = [{ type: Health, except: world.query(Visible) }];
    const subscriptions = [{}, { deny }].map((options) =>
      send$(world, registry, options).subscribe(),
    );
    const guest = world.spawn(Position, Health, Visible);
    world.batch(() => {
      guest.set(Position, { x: 1 });
      for (const subscription of subscriptions) subscription.unsubscribe();
    });
    guest.destroy();
    return [new WeakRef(guest)];
  };
  expect(await survivors(visit())).toBe(0);
  expect(world.size).toBe(0);
});
