import { describe, expect, it } from '@jest/globals';
import { anyOf, not, optional } from 'rx-world';
import { Dead, Health, LEFT_HAND, Position, refusal } from '../../helpers';
import { bad, expectRefused, setUp, type Scene } from './scene';

describe('an RxWorldError', () => {
  it('names the operation, the entity and the component, then the remedy', () => {
    const { entity } = setUp();
    const error = refusal(() => entity.set(Health, { hp: 1 }));
    expect(error).toBeInstanceOf(Error);
    expect(error.name).toBe('RxWorldError');
    expect(error.message).toBe(
      `Cannot set Health on entity ${entity.id}: it has only Position, Velocity. Add it first with entity.add(Health).`,
    );
  });
});

describe('a bad component', () => {
  it.each<[string, unknown, RegExp]>([
    ['undefined', undefined, /undefined/],
    ['null', null, /null/],
    ['a plain object', { x: 1 }, /object/],
    ['a plain object with a text name', { name: 'Position' }, /object/],
    ['an object with no prototype', Object.create(null), /object/],
    ['a string', 'Position', /Position/],
    ['a number', 42, /42/],
    ['a bare symbol', LEFT_HAND, /LeftHand/],
    ['an array of components', [new Position()], /array/i],
    ['an arrow function', () => new Position(), /function/],
    ['a query term', not(Dead), /./],
  ])('is refused, with the good ones beside it, when it is %s', (_name, value, mention) => {
    expectRefused('INVALID_COMPONENT', mention, ({ entity }) =>
      entity.add(Health, Position, bad(value)),
    );
    expectRefused('INVALID_COMPONENT', mention, ({ entity }) => entity.addComponent(bad(value)));
    expectRefused('INVALID_COMPONENT', mention, ({ world }) => world.spawn(Health, bad(value)));
  });

  it('adds nothing when a constructor throws', () => {
    class Broken {
      constructor() {
        throw new Error('constructor');
      }
    }
    const { world, entity, log } = setUp();
    expect(() => entity.add(Health, Broken)).toThrow('constructor');
    expect(() => world.spawn(Health, Broken)).toThrow('constructor');
    expect([entity.has(Health), world.size, log]).toEqual([false, 1, []]);
  });
});

describe('a bad type', () => {
  it.each<[string, unknown, RegExp]>([
    ['a string', 'Position', /Position/],
    ['undefined', undefined, /undefined/],
    ['an instance', new Position(), /Position/],
  ])('is refused everywhere when it is %s', (_name, value, mention) => {
    const type = bad(value);
    const misuses: ((scene: Scene) => unknown)[] = [
      ({ world }) => world.query(Position, type),
      ({ world }) => world.query(not(type)),
      ({ world }) => world.query(anyOf(Position, type)),
      ({ world }) => world.query(optional(type)),
      ({ world }) => world.getEntities([type]),
      ({ world }) => world.entityAdded$([type]),
      ({ world }) => world.componentChanged$(type),
      ({ entity }) => entity.remove(Position, type),
      ({ entity }) => entity.has(type),
      ({ entity }) => entity.get(type),
      ({ entity }) => entity.component$(type),
    ];
    for (const misuse of misuses) expectRefused('INVALID_TYPE', mention, misuse);
  });
});

describe('a bad tick', () => {
  it.each<[unknown, RegExp]>([
    [NaN, /NaN/],
    [-1, /-1/],
    [Infinity, /Infinity/],
    ['16', /16/],
    [null, /null/],
    [{ elapsedMS: null }, /elapsedMS/],
    [{}, /elapsedMS/],
    [{ elapsedMS: NaN, lastTime: 0, deltaTime: 1 }, /elapsedMS/],
    [{ elapsedMS: -5, lastTime: 0, deltaTime: 1 }, /elapsedMS/],
  ])('runs no frame when it is %p', (tick, mention) => {
    expectRefused('INVALID_TICK', mention, ({ world }) => world.update(bad(tick)));
  });
});
