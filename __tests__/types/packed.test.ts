import { describe, expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { anyOf, not, optional, packed, World, type Chunk } from 'rx-world';
import { compileOnly, Dead, Health, Position } from './fixtures';

const Body = packed('Body', { x: 'f64', asleep: 'bool' });
const Tint = packed('Tint', { red: 'u8c' }, { red: 255 });

describe('a packed component', () => {
  test('has numbers and booleans in get and each', () => {
    const world = new World();
    expectTypeOf(world.spawn(Body).require(Body)).toEqualTypeOf<{ x: number; asleep: boolean }>();
    world.query(Body, optional(Tint)).each((_entity, body, tint) => {
      expectTypeOf(body.asleep).toEqualTypeOf<boolean>();
      expectTypeOf(tint).toEqualTypeOf<{ red: number } | undefined>();
    });
  });

  test('refuses wrong types, fields and values', () => {
    compileOnly(() => [
      // @ts-expect-error no such type of field
      packed('Bad', { x: 'string' }),
      // @ts-expect-error a default for no field
      packed('Bad', { x: 'f32' }, { y: 1 }),
      // @ts-expect-error a boolean is not a number
      Body({ asleep: 1 }),
      // @ts-expect-error Body has no z
      new World().spawn(Body).set(Body, { z: 1 }),
    ]);
  });
});

describe('eachChunk', () => {
  test('gets one store per packed term, and none for other terms', () => {
    const world = new World();
    world.spawn(Position, Health, Body);
    let calls = 0;
    world
      .query(Position, Body, Health, not(Dead), anyOf(Body, Dead), optional(Tint))
      .eachChunk((chunk, ...stores) => {
        expectTypeOf(chunk).toEqualTypeOf<Chunk>();
        expectTypeOf(stores).toEqualTypeOf<
          [
            { readonly x: Float64Array; readonly asleep: Uint8Array },
            { readonly red: Uint8ClampedArray } | undefined,
          ]
        >();
        expect(stores).toHaveLength(2);
        calls++;
      });
    expect(calls).toBe(1);
  });

  test('refuses to replace an array, or to take a store too many', () => {
    const query = new World().query(Body, Position);
    compileOnly(() => [
      // @ts-expect-error the arrays belong to the world
      query.eachChunk((_chunk, body) => (body.x = new Float64Array())),
      // @ts-expect-error a class has no store
      query.eachChunk((_chunk: Chunk, _body: unknown, position: unknown) => position),
    ]);
  });
});

describe('updateChunks', () => {
  test('takes the callback that eachChunk takes', () => {
    const query = new World().query(Position, Body, optional(Tint));
    expectTypeOf<typeof query.updateChunks>().toEqualTypeOf<typeof query.eachChunk>();
    compileOnly(() => [
      // @ts-expect-error an optional store may be missing
      query.updateChunks((_chunk, _body, tint) => tint.red),
    ]);
  });
});
