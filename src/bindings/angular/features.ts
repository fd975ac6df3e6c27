import type { SystemLike, SystemObject, SystemOptions, World, WorldOptions } from '../../index';
import { expectFunction } from '../../internal';
import type { WorldFeature } from './provide-world';

/** A system, or a class of one, which is made for each world and can call `inject()` in its fields. */
export type SystemProvider = SystemLike | (new () => SystemObject);

/** Gives the world its settings. */
export function withOptions(options: WorldOptions): WorldFeature {
  return { options };
}

/** Adds systems in this order. To give one options, pair it with them: `[Physics, { phase: 'fixed' }]`. */
export function withSystems(
  ...systems: readonly (SystemProvider | readonly [SystemProvider, SystemOptions])[]
): WorldFeature {
  return withSetup((world) => {
    for (const item of systems) {
      const [system, options] = [item].flat() as [SystemProvider, SystemOptions?];
      world.addSystem(isClass(system) ? new system() : system, options);
    }
  });
}

/** Runs a function when the world starts. It can call `inject()`: to spawn, subscribe or add systems. */
export function withSetup(setUp: (world: World) => void): WorldFeature {
  expectFunction('set up a world', setUp);
  return { setUp };
}

function isClass(system: SystemProvider): system is new () => SystemObject {
  return (
    typeof system === 'function' &&
    // A class whose `update` is a field has none on its prototype.
    (typeof (system.prototype as Partial<SystemObject> | undefined)?.update === 'function' ||
      /^class[\s{]/.test(String(system)))
  );
}
