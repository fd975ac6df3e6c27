import { inspect } from 'node:util';
import { describe, expect, it } from '@jest/globals';
import { Entity, packed, World } from 'rx-world';
import { record, refusal } from '../../helpers';
import { Body } from './fixtures';

describe.each([
  ['f64', 'Float64Array', 0.1, 0.1],
  ['f32', 'Float32Array', 0.1, Math.fround(0.1)],
  ['i32', 'Int32Array', 2 ** 31, -(2 ** 31)],
  ['u32', 'Uint32Array', -1, 2 ** 32 - 1],
  ['i16', 'Int16Array', 2 ** 15, -(2 ** 15)],
  ['u16', 'Uint16Array', -1, 65535],
  ['i8', 'Int8Array', 128.9, -128],
  ['u8', 'Uint8Array', 300, 44],
  ['u8c', 'Uint8ClampedArray', 300, 255],
] as const)('a field of type %s', (type, array, given, stored) => {
  const Cell = packed('Cell', { n: type });

  it(`is stored in a ${array}`, () => {
    const world = new World();
    world.spawn(Cell({ n: given }));
    const seen: unknown[] = [];
    world.query(Cell).eachChunk(({ start }, { n }) => seen.push(n.constructor.name, n[start]));
    expect(seen).toEqual([array, stored]);
  });

  it.each([
    ['in a world', () => new World().spawn()],
    ['outside a world', () => new Entity()],
  ])('rounds alike by every way of writing, %s', (_where, make) => {
    const Preset = packed('Preset', { n: type }, { n: given });
    const direct = make().add(Cell);
    direct.require(Cell).n = given;
    const values = [
      direct.require(Cell),
      make().add(Preset).require(Preset),
      make()
        .add(Cell({ n: given }))
        .require(Cell),
      make().add(Cell).set(Cell, { n: given }).require(Cell),
      make()
        .add(Cell)
        .set(Cell, () => ({ n: given }))
        .require(Cell),
    ];
    expect(values.map(({ n }) => n)).toEqual(Array(5).fill(stored));
  });

  it('announces a set only if the stored number differs', () => {
    const world = new World();
    const log = record(world.componentChanged$(Cell), ({ component }) => component.n);
    world.spawn(Cell).set(Cell, { n: given }).set(Cell, { n: given }).set(Cell, { n: stored });
    expect(log).toEqual([stored]);
  });
});

describe('the fields of a packed component', () => {
  it('are booleans in a view, and 0 or 1 in a store, for the type bool', () => {
    const Lamp = packed('Lamp', { lit: 'bool', broken: 'bool' }, { lit: true });
    const world = new World();
    const lamp = world.spawn(Lamp);
    expect({ ...lamp.require(Lamp) }).toEqual({ lit: true, broken: false });
    const cells: unknown[] = [];
    world.query(Lamp).eachChunk(({ start }, { lit, broken }) => {
      cells.push(lit[start], broken[start]);
      broken[start] = 1;
    });
    lamp.set(Lamp, { lit: false }).destroy();
    expect(cells).toEqual([1, 0]);
    expect({ ...lamp.require(Lamp) }).toEqual({ lit: false, broken: true });
  });

  it('start from their defaults, even in a row that was used before', () => {
    const Fuel = packed('Fuel', { left: 'f32', burnt: 'u8' }, { left: 50 });
    const world = new World();
    world.spawn(Fuel({ left: 1, burnt: 2 })).destroy();
    world.spawn(Fuel).set(Fuel, { left: 3, burnt: 4 }).remove(Fuel);
    const made = [Fuel, Fuel({ burnt: 7 }), Fuel({ left: undefined })];
    expect(made.map((input) => ({ ...world.spawn(input).require(Fuel) }))).toEqual([
      { left: 50, burnt: 0 },
      { left: 50, burnt: 7 },
      { left: 50, burnt: 0 },
    ]);
  });

  it('keep NaN, infinity and negative zero on the way out of a world and in again', () => {
    const world = new World();
    const odd = [NaN, -Infinity, -0].map((x) => world.spawn(Body({ x })));
    for (const entity of odd) world.removeEntity(entity).addEntity(entity);
    expect(odd.map((entity) => entity.require(Body).x)).toEqual([NaN, -Infinity, -0]);
  });

  it('can be listed, printed, turned into JSON and copied to another entity', () => {
    const world = new World();
    const body = world.spawn(Body({ x: 1, y: 2 })).require(Body);
    const copy = world.spawn(Body(body)).set(Body, { x: 9 }).require(Body);
    expect(Object.keys(body)).toEqual(['x', 'y']);
    expect(inspect(body)).toBe('{ x: 1, y: 2 }');
    expect(JSON.stringify([body, copy])).toBe('[{"x":1,"y":2},{"x":9,"y":2}]');
  });
});

describe('bad input', () => {
  it.each<[string, unknown, unknown]>([
    ['no schema', undefined, {}],
    ['no fields', {}, {}],
    ['an unknown type', { x: 'f16' }, {}],
    ['an inherited name as a type', { x: 'toString' }, {}],
    ['defaults that are no object', { x: 'f64' }, 1],
    ['a default for an unknown field', { x: 'f64' }, { z: 1 }],
    ['a number as the default of a boolean', { x: 'bool' }, { x: 1 }],
  ])('refuses a definition with %s', (_title, schema, defaults) => {
    const error = refusal(() => packed('Bad', schema as never, defaults as never));
    expect(error.code).toBe('INVALID_ARGUMENT');
    expect(error.message).toContain('Bad');
  });

  it.each([
    [{ x: 5, z: 1 }, 'Body.z'],
    [{ x: 5, y: '1' }, 'Body.y'],
    [{ x: 5, y: true }, 'Body.y'],
    [{ x: 5, y: null }, 'Body.y'],
  ])('refuses the fields %j, and changes nothing', (fields, subject) => {
    const world = new World();
    const entity = world.spawn(Body({ x: 1 }));
    const log = record(world.componentChanged$(Body));
    for (const write of [
      () => entity.set(Body, fields as never),
      () => entity.set(Body, () => fields as never),
      () => entity.add(Body(fields as never)),
      () => world.spawn(Body(fields as never)),
    ]) {
      const { code, message } = refusal(write);
      expect([code, message]).toEqual(['INVALID_ARGUMENT', expect.stringContaining(subject)]);
    }
    expect([{ ...entity.require(Body) }, world.size, log]).toEqual([{ x: 1, y: 0 }, 1, []]);
  });

  it('refuses a bare view as a component, as it does the value of a record', () => {
    const world = new World();
    const body = world.spawn(Body).require(Body);
    expect(refusal(() => world.spawn(body)).code).toBe('INVALID_COMPONENT');
  });
});
