import type { Observable } from 'rxjs';
import type { Query, World } from '../../../index';
import { checkOptionsStrictly, isObject, isPlain, reject, WorldInternals } from '../../../internal';
import { typeTableOf, type Registry } from '../../codec';
import { FORMAT, VERSION, type WorldPatch } from '../patch';
import { allPartsOf, DirtyTracker, type DirtyEntities } from './dirty-tracker';
import { SentState } from './sent-state';

const OPERATION = 'make patches';

/** What `patches$` sends. */
export interface PatchOptions {
  /** Only its members and the resources are sent, and no link or reference to another entity. */
  readonly query?: Query;
}

/**
 * The registered contents of a world, as plain data for `createReplica`. On subscribe it gives the
 * full state. Then it emits one net patch per batch or frame, and none if nothing differs. It
 * completes when the world is disposed, and fails with `UNSAVABLE` rather than lose a value.
 */
export function patches$(
  world: World,
  registry: Registry,
  options: PatchOptions = {},
): Observable<WorldPatch> {
  const internals = new WorldInternals(world, OPERATION);
  const typeTable = typeTableOf(OPERATION, registry);
  const query = queryOf(options, internals);

  return internals.stream<WorldPatch>((output) => {
    const stream = Math.random().toString(36).slice(2);
    const dirtyTracker = new DirtyTracker(internals, typeTable, query, output);
    const sentState = new SentState(world, typeTable, query);
    let sequence = 0;

    const nextPatch = (dirty: () => DirtyEntities): WorldPatch | undefined => {
      try {
        const contents = internals.readBase(() => sentState.update(dirty()));
        if (sequence > 0 && Object.keys(contents).length === 0) return undefined;
        const patch: WorldPatch = {
          format: FORMAT,
          version: VERSION,
          stream,
          sequence,
          ...contents,
        };
        sequence++;
        return patch;
      } catch (error) {
        output.subscriber.error(error);
        return undefined;
      }
    };
    output.refresh = () => {
      const patch = nextPatch(() => dirtyTracker.take());
      if (patch) output.emit(patch);
    };

    const fullState = nextPatch(() =>
      allPartsOf([world.resources, ...(query?.entities ?? internals.entities)]),
    );
    if (fullState) output.subscriber.next(fullState);
  });
}

/** Throws for any mistake in the options, which could send the whole world to someone who may see only a part. */
function queryOf(options: unknown, internals: WorldInternals): Query | undefined {
  if (!isObject(options) || !isPlain(options))
    reject(OPERATION, options, 'its options as an object, as in { query }');
  const given: { query?: unknown } = options;
  checkOptionsStrictly(OPERATION, given, ['query']);
  const { query } = given;
  if (query === undefined || internals.owns(query)) return query;
  return reject(OPERATION, query, 'a query of the same world');
}
