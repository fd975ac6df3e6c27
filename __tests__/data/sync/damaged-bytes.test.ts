import { expect, test } from '@jest/globals';
import { encode } from 'cborg';
import fc from 'fast-check';
import { RxWorldError, World } from 'rx-world';
import { binaryPatches$, createReplica } from 'rx-world/sync';
import { record, refusal, warningsOf } from '../../helpers';
import { binary, Position } from './fixtures';
import { eventsOf, pictureOf } from './picture';
import { sceneRegistry, stageScene } from './stored-scene';

/** The patches of a scene that uses every form of the format. */
function recordScene(): Uint8Array[] {
  const source = new World();
  const { steps } = stageScene(source);
  const patches = record(binaryPatches$(source, sceneRegistry, { precision: { Body: 0.05 } }));
  for (const step of steps) source.batch(step);
  return patches as Uint8Array[];
}
const scene = recordScene();

function replicaAfter(patches: readonly Uint8Array[]) {
  const world = new World();
  const replica = createReplica(world, sceneRegistry);
  for (const patch of patches) replica.apply(patch);
  const picture = () => pictureOf(world, (entity) => replica.sourceIdOf(entity) ?? -1);
  return { replica, picture, events: eventsOf(world) };
}
const finalPicture = replicaAfter(scene).picture();

/** Offers damaged forms of each patch in its place, and counts what became of them. */
function offerDamaged(damage: (patch: Uint8Array) => Iterable<Uint8Array>) {
  const outcomes = { applied: 0, skipped: 0, refused: 0 };
  scene.forEach((patch, index) => {
    const start = () => replicaAfter(scene.slice(0, index));
    let target = start();
    const before = JSON.stringify(target.picture());
    const expectUnharmed = () => {
      expect([target.events.length, JSON.stringify(target.picture())]).toEqual([0, before]);
    };
    for (const damaged of damage(patch)) {
      let outcome: keyof typeof outcomes = 'refused';
      try {
        outcome = target.replica.apply(damaged) ? 'applied' : 'skipped';
      } catch (error) {
        const code = error instanceof RxWorldError ? error.code : undefined;
        if (code !== 'INVALID_DATA' && code !== 'NEWER_VERSION') throw error;
      }
      outcomes[outcome]++;
      if (outcome === 'applied') target = start();
      else if (target.events.length > 0 || outcomes[outcome] % 16 === 0) expectUnharmed();
    }
    expectUnharmed();
    for (const later of scene.slice(index)) expect(target.replica.apply(later)).toBe(true);
    expect(target.picture()).toEqual(finalPicture);
  });
  return outcomes;
}

const splice = (patch: Uint8Array, at: number, removed: number, inserted: Iterable<number>) =>
  Uint8Array.from([...patch.subarray(0, at), ...inserted, ...patch.subarray(at + removed)]);

function uint(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...uint(Math.floor(value / 128))];
}

test('a patch that is cut short anywhere, or has a byte too many, is refused and changes nothing', () => {
  const outcomes = offerDamaged((patch) => [
    ...Array.from(patch, (_byte, length) => patch.subarray(0, length)),
    splice(patch, patch.length, 0, [0]),
  ]);
  expect(outcomes).toMatchObject({ applied: 0, skipped: 0 });
});

test('a patch with flipped bits, spliced bytes or huge numbers is applied, or else changes nothing', () => {
  const donor = Uint8Array.from(scene.flatMap((patch) => [...patch]));
  const huge = [uint(2 ** 31), uint(2 ** 53 - 1), Array<number>(12).fill(0xff)];
  const damages = fc.array(fc.nat(), { minLength: 4, maxLength: 4 });
  let seed = 16;
  const damage = (patch: Uint8Array) => {
    seed++;
    return fc.sample(fc.noBias(damages), { seed, numRuns: 300 }).map(([how, place, a, b]) => {
      const at = place % patch.length;
      if (how % 3 === 0) return splice(patch, at, 1, [patch[at] ^ (1 << (a % 8))]);
      if (how % 3 === 1) return splice(patch, at, 1, huge[a % huge.length]);
      const from = a % donor.length;
      return splice(patch, at, b % 5, donor.subarray(from, from + (place % 7)));
    });
  };
  // A damaged name of a field is reported as a likely typo.
  warningsOf(() => {
    const { applied, refused } = offerDamaged(damage);
    expect(applied).toBeGreaterThan(30);
    expect(refused).toBeGreaterThan(1500);
  });
  expect(Object.keys(Object.prototype)).toEqual([]);
});

const value = (bytes: Iterable<number>) => [...uint([...bytes].length), ...bytes];
const HUGE = uint(2 ** 40);
const NAMES = ['Position', 'x', '$id', '__proto__'];
const [POSITION, X, RESERVED, PROTO] = NAMES.keys();
const DEPTH = 50_000;

/** The bodies name one entity, which has a `Position`. */
const BODIES: Record<string, [cause: string, body: (id: number) => number[]]> = {
  'a huge list': ['cut short', () => HUGE],
  'a huge value': ['cut short', () => [0, 0, 1, 0, ...HUGE]],
  'a huge table': ['cut short', (id) => table([X], [...HUGE, ...uint(id * 4 + 1), ...HUGE])],
  'a huge run of ids': ['does not fit', (id) => table([X], [2, ...uint(id * 4 + 1), ...HUGE])],
  'a huge table without fields': ['no field', () => table([], [...HUGE, 1, ...HUGE])],
  'cells of no width': ['unknown width', (id) => table([X], [1, ...uint(id * 4), 2, 0, 0])],
  'a cell that is NaN': ['not finite', (id) => table([X], [1, ...uint(id * 4), 1, 0, 0, 192, 127])],
  'a row of an unknown entity': [
    'no earlier patch',
    () => table([X], [1, ...uint(2 ** 40), 2, 0, 1, 0]),
  ],
  'a field named __proto__': [
    'name is unknown',
    (id) => table([PROTO], [1, ...uint(id * 4), 2, 0, 1, 0]),
  ],
  'a part named $id': ['reserved name', () => [0, 0, 1, RESERVED * 2, ...value([0, 1]), 0]],
  'a huge CBOR array': ['cannot be read', () => resource([0, 0x9a, 255, 255, 255, 255])],
  'a huge CBOR map': ['cannot be read', () => resource([0, 0xba, 255, 255, 255, 255])],
  'a huge CBOR string': ['cannot be read', () => resource([0, 0x7a, 255, 255, 255, 255])],
  'CBOR that JSON lacks': ['not plain data', () => resource([0, 0x41, 7])],
  'deeply nested CBOR': ['near byte', () => resource([0, ...Array<number>(DEPTH).fill(0x81), 0])],
  'deeply nested text': [
    'near byte',
    () => resource([1, ...Buffer.from('['.repeat(DEPTH) + ']'.repeat(DEPTH))]),
  ],
};

function table(fields: number[], rows: number[]): number[] {
  return [0, 0, 0, 1, POSITION, fields.length, ...fields, ...rows];
}

function resource(bytes: number[]): number[] {
  return [0, 0, 1, POSITION * 2, ...value(bytes), 0];
}

test.each(Object.keys(BODIES))('a patch with %s is refused with its cause', (title) => {
  const [cause, body] = BODIES[title];
  const { source, replica, patches, local } = binary.connect();
  const hero = source.spawn(Position);
  const head = value([0, ...encode([patches[0].stream, 2, NAMES, {}])]);
  const patch = Uint8Array.from([...Buffer.from('RXW'), 1, ...head, ...body(hero.id)]);

  expect(refusal(() => replica.apply(patch))).toMatchObject({
    code: 'INVALID_DATA',
    message: expect.stringContaining(cause),
  });
  hero.set(Position, { x: 1 });
  expect(local(hero).require(Position).x).toBe(1);
});

test('a patch of a later version of the format is refused as newer', () => {
  const { replica } = replicaAfter([]);
  expect(refusal(() => replica.apply(splice(scene[0], 3, 1, [2]))).code).toBe('NEWER_VERSION');
});
