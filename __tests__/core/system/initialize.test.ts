import { describe, expect, it } from '@jest/globals';
import { System, SystemGroup } from 'rx-world';
import { throwing, unhandledErrors } from '../../helpers';
import { scene } from './fixtures';

class Loader extends System {
  signal!: AbortSignal;
  resolve!: () => void;
  reject!: (error: unknown) => void;

  constructor(readonly log: unknown[]) {
    super();
  }

  override initialize(signal: AbortSignal): Promise<void> {
    this.signal = signal;
    return new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
  }

  override update(): void {
    this.log.push('loader');
  }
}

const failure = new Error('no such file');

describe('initialize', () => {
  it('holds back its own system alone, which then runs in its place', async () => {
    const { world, log, system, frame } = scene();
    const loader = new Loader(log);
    world.addSystem(loader).addSystem(system('b'));
    expect([frame(), world.systems[0].status]).toEqual(['b', 'initializing']);
    await Promise.resolve(loader.resolve());
    expect([frame(), world.systems[0].status]).toEqual(['loader b', 'ready']);
  });

  it('is aborted by removal, and its late end does not count for the next stay', async () => {
    const { world, log, frame } = scene();
    const loader = new Loader(log);
    world.addSystem(loader);
    const { signal, resolve } = loader;
    world.removeSystem(loader).addSystem(loader);
    await Promise.resolve(resolve());
    expect([signal.aborted, loader.signal.aborted, frame()]).toEqual([true, false, '']);
    world.dispose();
    expect(loader.signal.aborted).toBe(true);
  });

  it('hands a failure to onSystemError, and the system never updates', async () => {
    const heard: unknown[] = [];
    const { world, log, frame } = scene({ onSystemError: (...args) => heard.push(...args) });
    const [loader, aborted] = [new Loader(log), new Loader(log)];
    world.addSystem(loader).addSystem(aborted).removeSystem(aborted);
    aborted.reject(new Error('aborted'));
    await Promise.resolve(loader.reject(failure));
    expect(heard).toEqual([failure, loader]);
    expect([frame(), world.systems[0].status]).toEqual(['', 'failed']);
  });

  it('has a failure reported as unhandled without onSystemError', async () => {
    const { world, log, frame } = scene();
    const system = { initialize: throwing(failure), update: () => log.push('ran') };
    expect(await unhandledErrors(() => world.addSystem(system))).toEqual([failure]);
    expect(frame()).toBe('');
  });

  it('holds back every member when it belongs to a group', async () => {
    const { world, system, frame } = scene();
    class Level extends SystemGroup {
      override async initialize(): Promise<void> {}
    }
    world.addSystem(new Level(system('a')));
    expect(frame()).toBe('');
    await Promise.resolve();
    expect(frame()).toBe('a');
  });
});
