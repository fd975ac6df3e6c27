import { useEffect, useInsertionEffect, useState, version } from 'react';
import { World } from '../../index';
import { expectFunction, reject } from '../../internal';

/**
 * A world that belongs to this component: made for its first render, and disposed after it
 * unmounts. StrictMode, Suspense and a hidden Activity leave the world as it is.
 *
 * @param create - Makes and fills the world. React may call it again and drop the result, so start
 *   loops and connections in an effect.
 */
export function useOwnedWorld(create: () => World = () => new World()): World {
  const [owner] = useState(() => new WorldOwner(create));
  useInsertionEffect(() => owner.mount(), [owner]);
  useEffect(() => owner.runEffects(), [owner]);
  return owner.world;
}

/**
 * From React 19.2, every unmount cleans up insertion effects. Earlier versions skip that cleanup
 * behind a Suspense fallback. They have no Activity, though, so there a passive effect that is
 * cleaned up and not run again proves an unmount.
 */
function reportsEveryUnmount(): boolean {
  const [major, minor] = version.split('.').map(Number);
  return major > 19 || (major === 19 && minor >= 2);
}

/** Tracks a React component's effects, and disposes its world once they have all been cleaned up. */
class WorldOwner {
  readonly world: World;
  #isMounted = false;
  #hasEffects = false;

  constructor(create: () => World) {
    expectFunction('own a world', create);
    this.world = create();
    if (!(this.world instanceof World))
      reject('own a world', this.world, 'a function that returns a World');
  }

  mount(): () => void {
    this.#isMounted = true;
    return () => {
      this.#isMounted = false;
      this.#disposeIfUnmounted();
    };
  }

  runEffects(): () => void {
    this.#hasEffects = true;
    return () => {
      this.#hasEffects = false;
      this.#disposeIfUnmounted();
    };
  }

  /** Waits a microtask, for StrictMode to run the effects again and for the children's cleanups. */
  #disposeIfUnmounted(): void {
    queueMicrotask(() => {
      if (this.#hasEffects || (this.#isMounted && reportsEveryUnmount())) return;
      this.world.dispose();
    });
  }
}
