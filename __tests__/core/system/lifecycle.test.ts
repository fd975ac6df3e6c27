import { describe, expect, it } from '@jest/globals';
import { DisposeBag, System, World } from 'rx-world';
import { DONE, nameOf, record, refusal, spawn, unhandledErrors } from '../../helpers';

class Logger extends System {
  readonly log: string[] = [];

  override addedToWorld(world: World): void {
    super.addedToWorld(world);
    this.log.push('added');
    this.bag.add(this.world.entityAdded$([]).subscribe((entity) => this.log.push(nameOf(entity))));
  }

  override update(): void {
    this.log.push('update');
  }

  override removedFromWorld(world: World): void {
    this.log.push(`removed, in world: ${this.world === world}`);
    super.removedFromWorld(world);
  }
}

describe('a System', () => {
  it('is told when it is added and removed, and hears nothing afterwards', () => {
    const world = new World();
    const system = new Logger();
    world.addSystem(system).update();
    spawn(world, 'a');
    world.removeSystem(system).removeSystem(system).update();
    spawn(world, 'b');
    expect(system.log).toEqual(['added', 'update', 'a', 'removed, in world: true']);
  });

  it('has a world and a bag only while it is in a world', () => {
    const world = new World();
    const system = new System();
    expect(refusal(() => system.world).code).toBe('NO_WORLD');
    expect(refusal(() => system.bag).code).toBe('NO_WORLD');
    world.addSystem(system).update();
    expect(system.world).toBe(world);
    world.removeAllSystems();
    expect(refusal(() => system.world).code).toBe('NO_WORLD');
  });

  it('gets a fresh bag at each add, even if its overrides never call super', () => {
    const bags: DisposeBag[] = [];
    class Forgetful extends System {
      override addedToWorld() {
        bags.push(this.bag);
      }
      override removedFromWorld() {}
    }
    const system = new Forgetful();
    new World().addSystem(system).removeSystem(system);
    new World().addSystem(system);
    expect(bags.map((bag) => bag.isDisposed)).toEqual([true, false]);
  });

  it('skips its update while disabled, and keeps its subscriptions', () => {
    const system = new Logger();
    const world = new World().addSystem(system);
    system.enabled = false;
    world.update();
    spawn(world, 'a');
    system.enabled = true;
    world.update();
    expect(system.log).toEqual(['added', 'a', 'update']);
  });

  it('is not left in a disposed world when another system adds it on the way out', () => {
    const heir = new Logger();
    const world = new World();
    world.addSystem({ update() {}, removedFromWorld: () => world.addSystem(heir) });
    world.dispose();
    expect(refusal(() => heir.world).code).toBe('NO_WORLD');
  });

  it('is not left half added when addedToWorld throws', () => {
    class Broken extends Logger {
      override addedToWorld(world: World) {
        super.addedToWorld(world);
        throw new Error('setup');
      }
    }
    const world = new World();
    const system = new Broken();
    expect(() => world.addSystem(system)).toThrow('setup');
    spawn(world, 'a');
    world.update();
    expect(system.log).toEqual(['added']);
    expect(refusal(() => system.world).code).toBe('NO_WORLD');
  });

  class Stubborn extends Logger {
    override removedFromWorld() {
      throw new Error('teardown');
    }
  }

  it('is removed, with its bag disposed, even when removedFromWorld throws', async () => {
    const system = new Stubborn();
    const world = new World().addSystem(system);
    const { bag } = system;
    expect(await surfaced(() => world.removeSystem(system))).toEqual([new Error('teardown')]);
    world.update();
    expect([bag.isDisposed, system.log]).toEqual([true, ['added']]);
  });

  it('does not stop the disposal of its world when removedFromWorld throws', async () => {
    const [before, after] = [new Logger(), new Logger()];
    const world = new World().addSystem(before).addSystem(new Stubborn()).addSystem(after);
    const bags = [before.bag, after.bag];
    world.spawn();
    const sizes = record(world.query().size$);
    expect(await surfaced(() => world.dispose())).toEqual([new Error('teardown')]);
    expect(bags.map((bag) => bag.isDisposed)).toEqual([true, true]);
    expect(sizes).toEqual([1, 0, DONE]);
  });
});

describe('a system that is a plain object', () => {
  it('has its optional hooks called with the world', () => {
    const world = new World();
    const system = {
      log: [] as unknown[],
      addedToWorld(given: World) {
        this.log.push(['added', given === world]);
      },
      update() {
        this.log.push('update');
      },
      removedFromWorld(given: World) {
        this.log.push(['removed', given === world]);
      },
    };
    world.addSystem(system).update();
    world.removeSystem(system);
    expect(system.log).toEqual([['added', true], 'update', ['removed', true]]);
  });
});

/** The errors that `action` causes, whether it throws them or reports them as unhandled. */
async function surfaced(action: () => unknown): Promise<unknown[]> {
  const thrown: unknown[] = [];
  const reported = await unhandledErrors(() => {
    try {
      action();
    } catch (error) {
      thrown.push(error);
    }
  });
  return [...thrown, ...reported];
}
