import { expect } from '@jest/globals';
import { World } from 'rx-world';
import { Health, names, Position, refusal, spawn, Velocity, watch } from '../../helpers';

/** Lets a value past the compiler, as JavaScript would. */
export const bad = (value: unknown) => value as never;

export function setUp() {
  const world = new World();
  const entity = spawn(world, 'a', new Position(1, 2), Velocity);
  const log = watch(world.query());
  for (const type of [Position, Velocity, Health]) watch(world.query(type), log);
  const system = () => {
    log.push('system ran');
  };
  world.addSystem(system);
  return { world, entity, system, log };
}

export type Scene = ReturnType<typeof setUp>;

/** Checks the code and the shape of the message, and that the world is as it was. */
export function expectRefused(
  code: string,
  mention: RegExp,
  misuse: (scene: Scene) => unknown,
): void {
  const scene = setUp();
  const { world, entity, log } = scene;
  const error = refusal(() => misuse(scene));
  expect(error.code).toBe(code);
  expect(error.message).toMatch(/^Cannot .+: .+\. .+/);
  expect(error.message).toMatch(mention);
  expect(names(world.query())).toEqual(['a']);
  expect(new Set(entity.components)).toEqual(new Set([new Position(1, 2), new Velocity()]));
  expect(world.time).toMatchObject({ elapsed: 0, frame: 0 });
  expect(log).toEqual([]);
  world.update();
  entity.remove(Velocity);
  expect(log).toEqual(['system ran', '-a']);
}
