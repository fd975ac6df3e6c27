import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Entity, not, World } from 'rx-world';
import { Frozen } from '../../helpers';
import { Body, rows, Speed } from './fixtures';

// The model test holds a view of every component. These programs make none until they end.
test('values that nobody has viewed survive random writes across two worlds', () => {
  const program = fc.array(fc.tuple(fc.nat(9), fc.nat(11)), { maxLength: 150, size: 'max' });
  const agrees = fc.property(program, (steps) => {
    const worlds = [new World(), new World()];
    const entities = Array.from({ length: 12 }, () => new Entity());
    const expected = new Map<Entity, number>();
    steps.forEach(([action, who], x) => {
      const entity = entities[who]!;
      const world = worlds[x % 2]!;
      if (action < 2) expected.set(entity.add(Body({ x })), x);
      else if (action < 4) (entity.world ?? world).addEntity(entity);
      else if (action === 4) entity.destroy();
      else if (action === 5) expected.delete(entity.remove(Body));
      else if (action < 8) {
        const type = action === 6 ? Speed : Frozen;
        if (entity.has(type)) entity.remove(type);
        else entity.add(type);
      } else {
        const query = action === 8 ? world.query(Body, not(Frozen)) : world.query(Body, Speed);
        expect(
          rows(query)
            .map(([{ id }, cell]) => `${id}=${cell}`)
            .sort(),
        ).toEqual(query.entities.map((member) => `${member.id}=${expected.get(member)}`).sort());
      }
    });
    expect(entities.map((entity) => entity.get(Body)?.x)).toEqual(
      entities.map((entity) => expected.get(entity)),
    );
  });
  fc.assert(agrees, { seed: 1, numRuns: 200 });
});
