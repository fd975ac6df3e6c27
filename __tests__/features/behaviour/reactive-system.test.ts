import { describe, expect, test } from '@jest/globals';
import { component, ReactiveSystem, World, type Entity, type ReactiveTrigger } from 'rx-world';
import { refusal } from '../../helpers';

const Unit = component('Unit', { name: '', hp: 1 });
const Armour = component('Armour', { value: 0 });

class Logger extends ReactiveSystem {
  readonly calls: string[] = [];
  protected react(entities: readonly Entity[]): void {
    this.calls.push(entities.map((entity) => entity.require(Unit).name).join(''));
  }
}

function setUp(trigger?: Partial<ReactiveTrigger>, Class = Logger) {
  const world = new World();
  const spawn = (name: string) => world.spawn(Unit({ name }), Armour);
  const [a, b] = [spawn('a'), spawn('b')];
  const system = new Class({ terms: [Unit], ...trigger });
  world.addSystem(system);
  return { world, spawn, a, b, system, calls: system.calls };
}

describe('a reactive system', () => {
  test('is called once a frame with what was added or changed, and not at all with nothing', () => {
    const { world, spawn, a, b, calls } = setUp();
    a.set(Unit, { hp: 2 });
    world.update();
    world.update();
    a.set(Unit, { hp: 3 }).set(Unit, { hp: 4 });
    b.destroy();
    spawn('c');
    spawn('d').destroy();
    world.update();
    expect(calls).toEqual(['ab', 'ca']);
  });

  test('collects from the moment it is added, though an override does not call super', () => {
    class Forgetful extends Logger {
      override addedToWorld(): void {
        this.calls.push('added');
      }
    }
    const { world, a, calls } = setUp({ on: ['removed'] }, Forgetful);
    a.destroy();
    world.update();
    expect(calls).toEqual(['added', 'a']);
  });

  test('counts only the named types as changed', () => {
    const { world, a, b, calls } = setUp({ on: ['changed'], changed: [Armour] });
    a.set(Unit, { hp: 2 });
    b.set(Armour, { value: 1 });
    world.update();
    expect(calls).toEqual(['b']);
  });

  test('drops what its filter refuses', () => {
    class Deaths extends Logger {
      protected override filter(entity: Entity): boolean {
        return entity.require(Unit).hp === 0;
      }
    }
    const { world, b, calls } = setUp({}, Deaths);
    world.update();
    b.set(Unit, { hp: 0 });
    world.update();
    expect(calls).toEqual(['b']);
  });

  test('hears its own writes in the next frame', () => {
    class Healer extends Logger {
      protected override react(entities: readonly Entity[]): void {
        super.react(entities);
        entities[0].set(Unit, { hp: 9 });
      }
    }
    const { world, calls } = setUp({}, Healer);
    for (let frame = 0; frame < 3; frame++) world.update();
    expect(calls).toEqual(['ab', 'a']);
  });

  test('keeps collecting while disabled, and starts afresh when added again', () => {
    const { world, a, system, calls } = setUp();
    world.update();
    system.enabled = false;
    a.set(Unit, { hp: 2 });
    world.update();
    system.enabled = true;
    world.update();
    world.removeSystem(system).addSystem(system).update();
    expect(calls).toEqual(['ab', 'a', 'ab']);
  });

  test('refuses a bad trigger when it is made', () => {
    const triggers = [undefined, { terms: Unit }, { terms: [], on: ['add'] }, { terms: [1] }];
    expect(triggers.map((trigger) => refusal(() => new Logger(trigger as never)).code)).toEqual([
      ...Array<string>(3).fill('INVALID_ARGUMENT'),
      'INVALID_TYPE',
    ]);
  });
});
