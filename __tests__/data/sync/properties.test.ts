import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { RxWorldError, type World } from 'rx-world';
import { connect, formats, throughJson, Visible } from './fixtures';
import { eventsOf, everyone, pictureOf } from './picture';
import { player, step } from './writes';

const steps = fc.array(step, { minLength: 1, maxLength: 25, size: 'max' });
const visible = (world: World) => world.query(Visible);

function pictures({ source, world, query, replica }: ReturnType<typeof connect>) {
  return {
    actual: pictureOf(world, (entity) => replica.sourceIdOf(entity) ?? -1),
    expected: pictureOf(source, (entity) => (!query || query.has(entity) ? entity.id : undefined)),
  };
}

describe.each(formats)('with $name patches', (format) => {
  test.each([
    ['its source', undefined, false],
    ['what a query shows', visible, false],
    ['its source, though patches are lost', undefined, true],
    ['what a query shows, though patches are lost', visible, true],
  ])('after any writes, a replica equals %s', (_title, choose, isLossy) => {
    const property = fc.property(steps, (script) => {
      const link = format.connect(choose);
      const { wire, patches } = link;
      const play = player(link.source);
      const events = eventsOf(link.world);
      let isBehind = false;
      for (const one of script) {
        const [sent, before] = [patches.length, pictures(link).expected];
        wire.isDown = isLossy && one.isDropped;
        wire.requests = 0;
        play(one);
        const count = patches.length - sent;
        if (one.how !== 'singly') expect(count).toBeLessThanOrEqual(1);
        if (wire.isDown) isBehind ||= count > 0;
        else expect(wire.requests).toBe(isBehind ? count : 0);
        if (wire.requests > 0) {
          link.resubscribe();
          isBehind = false;
        }
        expect(wire.errors).toEqual([]);
        const { actual, expected } = pictures(link);
        if (!isBehind) expect(actual).toEqual(expected);
        // A goblin's field can differ, unseen by the picture, in whether it holds its own component.
        const isOwnField = JSON.stringify(patches.at(-1)).includes('$fields');
        if (one.how !== 'singly' && count > 0 && !isOwnField) expect(expected).not.toEqual(before);
      }
      if (isBehind) return;
      wire.isDown = false;
      events.length = 0;
      link.resubscribe();
      expect([events.length, wire.errors]).toEqual([0, []]);
      expect(throughJson(patches)).toEqual(patches);
    });
    fc.assert(property, { seed: 6, numRuns: 50 });
  });
});

const junk = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom<unknown>(undefined, NaN, -1, 0, '$resources', 'ChildOf', 'Goblin', [], [[]], {}),
  fc.constantFrom<unknown>(
    { $entity: 0 },
    { $class: 'Goblin' },
    { $Set: 1 },
    () => 1,
    Symbol(),
    1n,
  ),
);
const keys = fc.constantFrom('__proto__', 'constructor', '$id', '$class', '$fields', 'Owes', 'hp');

/** Every place in a value, as its holder and its key. */
function placesIn(value: unknown): [Record<string, unknown>, string][] {
  if (typeof value !== 'object' || value === null) return [];
  const holder = value as Record<string, unknown>;
  return Object.keys(holder).flatMap((key) => [[holder, key], ...placesIn(holder[key])]);
}

test('a damaged patch is applied, or else changes nothing and leaves the true one to apply', () => {
  const outcomes = { applied: 0, refused: 0 };
  const damage = fc.tuple(fc.nat(), fc.nat(3), junk, keys, fc.nat());
  const property = fc.property(
    fc.array(step, { minLength: 4, maxLength: 8 }),
    fc.boolean(),
    fc.array(damage, { minLength: 10, maxLength: 10 }),
    (script, isFull, damages) => {
      const link = connect();
      const { source, world, replica, patches, wire } = link;
      const play = player(source);
      script.slice(0, 2).forEach(play);
      wire.isDown = true;
      source.batch(() => [source.spawn(), script.slice(2).forEach(play)]);
      if (isFull) link.resubscribe();
      const [before, entities, events] = [pictures(link).actual, everyone(world), eventsOf(world)];

      for (const [at, how, value, name, other] of damages) {
        const patch = throughJson(patches.at(-1));
        const places = placesIn(patch);
        const [holder, key] = places[at % places.length];
        const [donor, donorKey] = places[other % places.length];
        if (how === 0) delete holder[key];
        else if (how === 1) holder[key] = value;
        else if (how === 2) holder[key] = donor[donorKey];
        else Object.defineProperty(holder, name, { value, enumerable: true });
        try {
          if (replica.apply(patch)) return void outcomes.applied++;
        } catch (error) {
          expect(error).toBeInstanceOf(RxWorldError);
          expect((error as RxWorldError).code).toMatch(/^(INVALID_DATA|NEWER_VERSION)$/);
          outcomes.refused++;
        }
        expect(events.length).toBe(0);
        expect(everyone(world).map(({ id }) => id)).toEqual(entities.map(({ id }) => id));
        expect(pictures(link).actual).toEqual(before);
      }
      expect(replica.apply(patches.at(-1))).toBe(true);
      const { actual, expected } = pictures(link);
      expect(actual).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 300 });

  expect(outcomes.applied).toBeGreaterThan(50);
  expect(outcomes.refused).toBeGreaterThan(300);
  expect(Object.keys(Object.prototype)).toEqual([]);
});
