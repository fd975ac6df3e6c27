import { expect, test } from '@jest/globals';
import { System, World } from 'rx-world';

class Counting extends System {
  calls = 0;

  override initialize(): void {
    this.calls++;
  }
}

class FromConstructor extends Counting {
  constructor() {
    super();
    this.initialize();
  }
}

class FromHook extends Counting {
  override addedToWorld(): void {
    this.initialize();
  }
}

function callsAfterEachAdd(system: Counting): number[] {
  const world = new World().addSystem(system);
  const first = system.calls;
  world.removeSystem(system).addSystem(system);
  return [first, system.calls];
}

test('the world does not call an initialize that the program called first', () => {
  const fromOutside = new Counting();
  fromOutside.initialize();
  expect(callsAfterEachAdd(fromOutside)).toEqual([1, 1]);
  expect(callsAfterEachAdd(new FromConstructor())).toEqual([1, 1]);
  expect(callsAfterEachAdd(new FromHook())).toEqual([1, 2]);
});

test('the world goes on calling an initialize that it called first', () => {
  const system = new Counting();
  const world = new World().addSystem(system);
  system.initialize();
  world.removeSystem(system).addSystem(system);
  expect(system.calls).toBe(3);
});

test("a system waits for the promise of the program's own call", async () => {
  class Loading extends System {
    override initialize(): Promise<void> {
      return Promise.resolve();
    }
  }
  const system = new Loading();
  const loaded = system.initialize();
  const [info] = new World().addSystem(system).systems;
  expect(info.status).toBe('initializing');
  await loaded;
  expect(info.status).toBe('ready');
});
