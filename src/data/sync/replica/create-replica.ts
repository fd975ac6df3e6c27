import { Subject, type Observable } from 'rxjs';
import { RxWorldError, type Entity, type ErrorCode, type World } from '../../../index';
import { fail, holdLifetimes, WorldInternals, type StreamOutput } from '../../../internal';
import { DataCursor, typeTableOf, type Registry } from '../../codec';
import { follows, readEnvelope, type Envelope, type Position } from './envelope';
import { PatchApplier } from './patch-applier';
import { DecodedPatch } from './decoded-patch';
import { ReplicatedEntities } from './replicated-entities';

const OPERATION = 'apply a patch';
/** Refusals that do not mean that the patch is malformed. */
const KEPT_CODES: readonly ErrorCode[] = ['NEWER_VERSION', 'CHUNK_LOCKED'];

/** Keeps a world equal to the one that its patches come from. */
export interface Replica {
  /**
   * Gives nothing on subscribe. It emits for each patch that is not applied because it is a repeat,
   * follows a gap, or needs an entity that was removed locally. The source answers by subscribing
   * to `patches$` again. It completes when the replica or its world is disposed.
   */
  readonly fullStateNeeded$: Observable<void>;
  /**
   * Applies a patch as one batch of remote writes, and says whether it did. A malformed one throws
   * `INVALID_DATA` and changes nothing.
   */
  apply(patch: unknown): boolean;
  /** The local entity that stands for the source's entity with this id, while it is in the world. */
  entityOf(sourceId: number): Entity | undefined;
  /** The id that an entity has in the source, even after it has left. A local entity has none. */
  sourceIdOf(entity: Entity): number | undefined;
  /** Stops following the source. The entities stay in the world, as local ones. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/** Makes `world` follow the patches of another. Its own entities and components are left alone. */
export function createReplica(world: World, registry: Registry): Replica {
  const internals = new WorldInternals(world, 'create a replica');
  const typeTable = typeTableOf('create a replica', registry);
  const needs = new Subject<void>();
  let replicated = new ReplicatedEntities(world);
  let position: Position | undefined;
  let output: StreamOutput<never>;

  const lifetime = internals.stream<never>((given) => (output = given)).subscribe();
  lifetime.add(
    holdLifetimes(world, (entity, { constructor }) => {
      const registered = typeTable.ofType(constructor);
      return !!registered && !!replicated.memberOf(entity)?.owned.has(registered);
    }),
  );
  lifetime.add(() => {
    replicated = new ReplicatedEntities(world);
    needs.complete();
  });

  function write(patch: Envelope, cursor: DataCursor): boolean {
    const read = (): DecodedPatch => new DecodedPatch(patch, world, replicated, typeTable, cursor);
    let decoded = read();
    if (decoded.needsFullState) return false;
    try {
      internals.transact(() => new PatchApplier(internals, decoded, false).run());
    } catch {
      // A sound patch can break a rule halfway, as when two entities swap their unique keys.
      decoded = read();
      internals.transact(() => new PatchApplier(internals, decoded, true).run());
    }
    const [before, opposite] = [position, replicated.write(decoded.edits)];
    position = { stream: patch.stream, sequence: patch.sequence };
    for (const member of opposite.values())
      if (member && !replicated.has(member.entity)) internals.noteRemoteRemoval(member.entity);
    output.onRollback(() => {
      position = before;
      replicated.write(opposite);
    });
    return true;
  }

  function receive(input: unknown): boolean {
    const cursor = new DataCursor(OPERATION);
    try {
      const patch = readEnvelope(input, cursor);
      return follows(patch, position) && write(patch, cursor);
    } catch (error) {
      throw asRefusal(error, cursor);
    }
  }

  const replica: Replica = {
    fullStateNeeded$: needs.asObservable(),
    apply(patch) {
      if (world.isDisposed)
        fail('WORLD_DISPOSED', OPERATION, 'the world is disposed', 'Make a new world and replica');
      if (lifetime.closed) fail('DISPOSED', OPERATION, 'the replica is disposed', 'Make a new one');
      const isApplied = internals.asRemote(() => receive(patch));
      if (!isApplied) needs.next();
      return isApplied;
    },
    entityOf(sourceId) {
      const entity =
        typeof sourceId === 'number' ? replicated.members.get(sourceId)?.entity : undefined;
      return entity?.world === world ? entity : undefined;
    },
    sourceIdOf(entity) {
      const id = replicated.ids.get(entity);
      return typeof id === 'number' ? id : undefined;
    },
    dispose: () => lifetime.unsubscribe(),
    [Symbol.dispose]: () => lifetime.unsubscribe(),
  };
  // Vue's `reactive` wraps no object that has a tag of its own.
  return Object.defineProperty(replica, Symbol.toStringTag, { value: 'Replica' });
}

/** Gives one code to every way in which a patch can be wrong, for the receiver to catch. */
function asRefusal(cause: unknown, cursor: DataCursor): RxWorldError {
  if (cause instanceof RxWorldError && ['INVALID_DATA', ...KEPT_CODES].includes(cause.code))
    return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  const message = reason.startsWith(`Cannot ${OPERATION}`)
    ? reason
    : `Cannot ${OPERATION}: at ${cursor.toString()}, the world refuses the data. ${reason}`;
  return new RxWorldError('INVALID_DATA', message, { cause });
}
