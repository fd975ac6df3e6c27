import { World, type SystemFunction, type WorldOptions } from 'rx-world';

/** A world, named systems that log, and a way to run a frame and take its log as one line. */
export function scene(options?: WorldOptions) {
  const world = new World(options);
  const log: unknown[] = [];
  const named = (name: string, run: SystemFunction): SystemFunction =>
    Object.defineProperty(run, 'name', { value: name });
  return {
    world,
    log,
    system: (name: string, action?: () => unknown) =>
      named(name, () => {
        log.push(name);
        action?.();
      }),
    /** A system that logs its seconds too. */
    timed: (name: string) => named(name, (_world, delta) => log.push(`${name}:${delta}`)),
    frame: (seconds = 0): string => {
      world.update(seconds);
      return log.splice(0).join(' ');
    },
  };
}
