import { asyncScheduler, of } from 'rxjs';
import type { World } from '../../../index';
import { checkOptions, fail, isObject, reject, WorldInternals } from '../../../internal';
import { typeTableOf, type Registry } from '../../codec';
import { Saver, type AutosaveMembers } from './saver';
import { slotOf } from './slot';
import type { Autosave, AutosaveOptions } from './types';

/** The longest delay that `setTimeout` takes. With a longer delay it fires at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/**
 * Restores the part of a world that a registry covers, then saves that part after each change, and when
 * the page is hidden. With a synchronous storage, the world is restored by the time this returns.
 */
export function autosave(world: World, registry: Registry, options: AutosaveOptions): Autosave {
  const operation = 'start an autosave';
  const internals = new WorldInternals(world, operation);
  const typeTable = typeTableOf(operation, registry);
  if (!isObject(options)) reject(operation, options, "options with a key, as in { key: 'game' }");
  checkOptions(operation, options, ['key', 'storage', 'debounceMs', 'maxWaitMs', 'scheduler']);
  const {
    key,
    storage,
    scheduler = asyncScheduler,
    debounceMs = 500,
    maxWaitMs = Math.max(debounceMs, 5000),
  } = options;
  for (const [name, wait] of Object.entries({ debounceMs, maxWaitMs })) {
    if (typeof wait !== 'number' || !(wait >= 0 && wait <= MAX_DELAY_MS))
      reject(operation, wait, `a ${name} from 0 to ${MAX_DELAY_MS} milliseconds`);
  }
  if (world.isDisposed) fail('WORLD_DISPOSED', operation, 'the world is disposed', 'Use a new one');
  const slot = slotOf(operation, key, storage);
  if (!slot) return createHandle(disabledAutosave());
  return createHandle(
    new Saver({ world, internals, typeTable, slot, debounceMs, maxWaitMs, scheduler }),
  );
}

/** The methods of a handle do not use `this`, so they work through a proxy such as Vue's. */
function createHandle(saver: AutosaveMembers): Autosave {
  return {
    ready: saver.ready,
    get status() {
      return saver.status;
    },
    status$: saver.status$,
    flush: () => saver.flush(),
    overwrite: () => saver.overwrite(),
    reload: () => saver.reload(),
    clear: () => saver.clear(),
    dispose: () => saver.dispose(),
    [Symbol.dispose]() {
      void saver.dispose();
    },
    async [Symbol.asyncDispose]() {
      await saver.dispose();
    },
  };
}

/** The autosave for a place with no storage, such as a server. */
function disabledAutosave(): AutosaveMembers {
  const status = { state: 'off' } as const;
  const resolveToFalse = (): Promise<boolean> => Promise.resolve(false);
  return {
    ready: Promise.resolve('off'),
    status,
    status$: of(status),
    flush: resolveToFalse,
    overwrite: resolveToFalse,
    reload: resolveToFalse,
    clear: resolveToFalse,
    dispose: resolveToFalse,
  };
}
