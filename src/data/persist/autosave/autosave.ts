import { asyncScheduler, of } from 'rxjs';
import type { World } from '../../../index';
import { checkOptions, fail, isObject, reject, WorldInternals } from '../../../internal';
import { typeTableOf, type Registry } from '../../codec';
import { Saver, type AutosaveMembers } from './saver';
import { slotOf } from './slot';
import type { Autosave, AutosaveOptions } from './types';

/** A longer timer would fire at once. */
const LONGEST_WAIT = 2 ** 31 - 1;

/**
 * Restores the part of a world that a registry covers, then saves that part after each change, and when
 * the page is hidden. With a synchronous storage, the world is restored by the time this returns.
 */
export function autosave(world: World, registry: Registry, options: AutosaveOptions): Autosave {
  const operation = 'start an autosave';
  const record = new WorldInternals(world, operation);
  const catalogue = typeTableOf(operation, registry);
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
    if (typeof wait !== 'number' || !(wait >= 0 && wait <= LONGEST_WAIT))
      reject(operation, wait, `a ${name} from 0 to ${LONGEST_WAIT} milliseconds`);
  }
  if (world.isDisposed) fail('WORLD_DISPOSED', operation, 'the world is disposed', 'Use a new one');
  const slot = slotOf(operation, key, storage);
  if (!slot) return handleOf(switchedOff());
  return handleOf(new Saver({ world, record, catalogue, slot, debounceMs, maxWaitMs, scheduler }));
}

/** The methods of a handle do not use `this`, so they work through a proxy such as Vue's. */
function handleOf(saver: AutosaveMembers): Autosave {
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
    [Symbol.dispose]: () => void saver.dispose(),
    [Symbol.asyncDispose]: async () => void (await saver.dispose()),
  };
}

function switchedOff(): AutosaveMembers {
  const status = { state: 'off' } as const;
  const decline = (): Promise<boolean> => Promise.resolve(false);
  return {
    ready: Promise.resolve('off'),
    status,
    status$: of(status),
    flush: decline,
    overwrite: decline,
    reload: decline,
    clear: decline,
    dispose: decline,
  };
}
