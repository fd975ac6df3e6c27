import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { optional, tag, World, type Entity } from 'rx-world';
import { Body, Speed } from './fixtures';

const Marked = tag('Marked');
const COUNT = 6;

const steps = fc.array(
  fc.record({
    op: fc.constantFrom('loop', 'loop', 'loop', 'set', 'mark', 'speed', 'leave', 'read', 'read'),
    who: fc.nat(COUNT - 1),
    numbers: fc.array(fc.nat(1), { minLength: COUNT, maxLength: COUNT }),
  }),
  { maxLength: 30, size: 'max' },
);

// With nothing but readers listening, updateChunks announces whole runs of rows at once.
test('readers that poll at different moments each get the net change of updateChunks and other writes', () => {
  const agrees = fc.property(steps, (script) => {
    const world = new World();
    const entities = Array.from({ length: COUNT }, () => world.spawn(Body));
    const query = world.query(Body, optional(Speed));
    const picture = (entity: Entity) => {
      const speed = entity.get(Speed);
      return query.has(entity) ? [entity.require(Body).x, speed, speed?.dx] : undefined;
    };
    const polls = [0, 1, 2].map(() => {
      const reader = query.reader();
      reader.read();
      let before = entities.map(picture);
      return () => {
        const now = entities.map(picture);
        const { added, removed, changed } = reader.read();
        const heard = entities.map((entity) =>
          [added, removed, changed].findIndex((list) => list.includes(entity)),
        );
        expect(heard).toEqual(now.map((fields, i) => listFor(before[i], fields)));
        before = now;
      };
    });
    for (const { op, who, numbers } of script) {
      const entity = entities[who]!;
      if (op === 'read') polls[who % polls.length]!();
      else if (op === 'set') entity.set(Body, { x: numbers[0]! });
      else if (op === 'mark') entity.add(Marked);
      else if (op === 'speed' && entity.has(Speed)) entity.remove(Speed);
      else if (op === 'speed') entity.add(Speed);
      else if (op === 'leave' && entity.isAlive) entity.destroy();
      else if (op === 'leave') world.addEntity(entity);
      else {
        query.updateChunks((chunk, body, speed) => {
          const cells = who < 2 && speed ? speed.dx : body.x;
          for (let i = chunk.start; i < chunk.end; i++)
            cells[i] = numbers[entities.indexOf(chunk.entities[i]!)]!;
        });
      }
    }
    for (const poll of polls) poll();
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
});

/** 0 for added, 1 for removed, 2 for changed, and -1 for none of them. */
function listFor(before: unknown[] | undefined, now: unknown[] | undefined): number {
  if (!before) return now ? 0 : -1;
  if (!now) return 1;
  return now.some((field, i) => field !== before[i]) ? 2 : -1;
}
