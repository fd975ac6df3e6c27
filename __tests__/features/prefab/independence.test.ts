import { describe, expect, test } from '@jest/globals';
import { cloneEntity, component, DisposeBag, Entity, prefab, World } from 'rx-world';
import { BehaviorSubject, Subject } from 'rxjs';
import { warningsOf } from '../../helpers';

class Motor {
  turns = 0;
  readonly bag = new DisposeBag();
  readonly speed$ = new BehaviorSubject(0);
  readonly turn = () => this.turns++;
}

const copiers: [string, (motor: Motor) => Motor][] = [
  ['a clone', (motor) => cloneEntity(new Entity().add(motor)).require(Motor)],
  ['an instance of a prefab', (motor) => prefab(motor).create().require(Motor)],
  [
    'a copy of defaults',
    (motor) => {
      const Car = component('Car', { motor });
      return new Entity().add(Car).require(Car).motor;
    },
  ],
];

test.each(copiers)('%s has its own bag, subject and closures', (_name, copyOf) => {
  const motor = Object.assign(new Motor(), { turns: 5 });
  motor.speed$.next(3);
  const copy = copyOf(motor);
  expect(copy.speed$.value).toBe(3);
  copy.turn();
  copy.speed$.next(4);
  copy.bag.dispose();
  expect([motor.turns, motor.speed$.value, motor.bag.isDisposed]).toEqual([5, 3, false]);
  expect(copy.turns).toBe(6);
});

describe('a clone', () => {
  class Fuel {
    readonly bag = new DisposeBag();
    readonly burn = () => this.litres--;
    constructor(
      public litres: number,
      readonly owner?: Entity,
    ) {}
  }

  test('refers to itself, and acts on itself, where the original does', () => {
    const Horn = component('Horn', { press: (): Entity | undefined => undefined });
    class Truck extends Entity {
      constructor() {
        super();
        this.add(new Fuel(9, this), Horn({ press: () => this }));
      }
    }
    const truck = new Truck();
    truck.require(Fuel).burn();
    const clone = cloneEntity(truck);
    clone.require(Fuel).burn();
    expect([truck, clone].map((entity) => entity.require(Fuel).litres)).toEqual([8, 7]);
    expect(clone.require(Fuel).owner).toBe(clone);
    expect(clone.require(Horn).press()).toBe(clone);
  });

  test('has its own closures from a factory', () => {
    const Tally = component('Tally', () => {
      const tally = { count: 0, raise: (): number => tally.count++ };
      return tally;
    });
    const original = new World().spawn(Tally).set(Tally, { count: 4 });
    const clone = cloneEntity(original);
    clone.require(Tally).raise();
    expect([original, clone].map((entity) => entity.require(Tally).count)).toEqual([4, 5]);
  });

  test('shares a stream and a callback that were passed in', () => {
    class Radio {
      constructor(
        readonly bus$ = new Subject<void>(),
        readonly onCall = () => 0,
      ) {}
    }
    const radio = new Radio(new Subject(), () => 1);
    const copy = cloneEntity(new Entity().add(radio)).require(Radio);
    expect(copy.bus$).toBe(radio.bus$);
    expect(copy.onCall).toBe(radio.onCall);
  });

  test('warns of a closure that cannot be made again, but still has its own bag', () => {
    const original = new Entity().add(new Fuel(1));
    const warnings = warningsOf(() => cloneEntity(original).require(Fuel).bag.dispose());
    expect(warnings).toEqual([
      { code: 'LOSSY_COPY', message: expect.stringContaining('Fuel shares "burn"') },
    ]);
    expect(original.require(Fuel).bag.isDisposed).toBe(false);
  });

  test('warns that private fields start afresh', () => {
    class Safe {
      #code = 1;
      next(): number {
        return this.#code++;
      }
    }
    const original = new Entity().add(Safe);
    original.require(Safe).next();
    const warnings = warningsOf(() => expect(cloneEntity(original).require(Safe).next()).toBe(1));
    expect(warnings.map(({ code }) => code)).toEqual(['LOSSY_COPY']);
  });
});
