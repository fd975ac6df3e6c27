import { Subject, type Observable } from 'rxjs';
import { RxWorldError, type Entity, type ErrorCode, type World } from '../../../index';
import {
  fail,
  holdLifetimes,
  holdScopedEntities,
  RevertibleValue,
  WorldInternals,
  type RollbackScope,
} from '../../../internal';
import { DataCursor, typeTableOf, type Registry } from '../../codec';
import { readBinaryPatch, toBytes } from './binary-patch';
import { DecodedPatch } from './decoded-patch';
import { follows, readEnvelope, type Envelope, type Position } from './envelope';
import { PatchApplier } from './patch-applier';
import { ReceivedParts } from './received-parts';
import { ReplicatedEntities } from './replicated-entities';

const OPERATION = 'apply a patch';
/** Refusals that do not mean that the patch is malformed. */
const PASSED_ON_CODES: readonly ErrorCode[] = ['NEWER_VERSION', 'CHUNK_LOCKED'];

/** Keeps a world equal to the one that its patches come from. */
export interface Replica {
  /**
   * Gives nothing on subscribe. It emits for each patch that is not applied because it is a repeat,
   * follows a gap, or needs an entity that was removed locally. The source answers by subscribing
   * to `patches$` again. It completes when the replica or its world is disposed.
   */
  readonly fullStateNeeded$: Observable<void>;
  /**
   * Applies a JSON or binary patch as one batch of remote writes, and says whether it did. A
   * malformed one throws `INVALID_DATA` and changes nothing.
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
  const fullStateNeeded = new Subject<void>();
  // The stream never emits. It ends with the world, and ties the state below to the world's transactions.
  let scope!: RollbackScope;
  const lifetime = internals
    .stream<never>((output) => {
      scope = output;
    })
    .subscribe();
  let replicated = new ReplicatedEntities(world, scope);
  let received = new ReceivedParts(scope);
  const position = new RevertibleValue<Position | undefined>(scope, undefined);

  const isFromSource = (entity: Entity, type: unknown): boolean => {
    const registered = typeTable.ofType(type);
    return !!registered && !!replicated.memberOf(entity)?.owned.has(registered);
  };
  lifetime.add(
    holdLifetimes(world, (entity, { constructor }) => isFromSource(entity, constructor)),
  );
  lifetime.add(holdScopedEntities(world, isFromSource));
  lifetime.add(() => {
    replicated = new ReplicatedEntities(world);
    received = new ReceivedParts(scope);
    fullStateNeeded.complete();
  });

  function write(patch: Envelope, cursor: DataCursor): boolean {
    const read = (): DecodedPatch => new DecodedPatch(patch, world, replicated, typeTable, cursor);
    let decoded = read();
    if (decoded.needsFullState) return false;
    try {
      internals.transact(() => new PatchApplier(internals, decoded, { clearsFirst: false }).run());
    } catch {
      // A valid patch can break a rule halfway, as when two entities swap their unique keys.
      decoded = read();
      internals.transact(() => new PatchApplier(internals, decoded, { clearsFirst: true }).run());
    }
    const { edits } = decoded;
    const previous = [...edits.keys()].flatMap((id) => replicated.members.get(id) ?? []);
    replicated.write(edits);
    position.value = { stream: patch.stream, sequence: patch.sequence };
    for (const { entity } of previous)
      if (!replicated.has(entity)) internals.noteRemoteRemoval(entity);
    return true;
  }

  function receiveJson(input: unknown, cursor: DataCursor): boolean {
    const patch = readEnvelope(input, cursor);
    const isApplied = follows(patch, position.value) && write(patch, cursor);
    if (isApplied) received.clear();
    return isApplied;
  }

  function receiveBinary(bytes: Uint8Array, cursor: DataCursor): boolean {
    const binary = readBinaryPatch(bytes, cursor);
    if (!follows(binary.envelope, position.value)) return false;
    const { patch, commit } = received.complete(binary, cursor);
    const isApplied = write(patch, cursor);
    if (isApplied) commit();
    return isApplied;
  }

  function receive(input: unknown): boolean {
    const cursor = new DataCursor(OPERATION);
    try {
      const bytes = toBytes(input);
      return bytes ? receiveBinary(bytes, cursor) : receiveJson(input, cursor);
    } catch (error) {
      throw asRefusal(error, cursor);
    }
  }

  const replica: Replica = {
    fullStateNeeded$: fullStateNeeded.asObservable(),
    apply(patch) {
      if (world.isDisposed)
        fail('WORLD_DISPOSED', OPERATION, 'the world is disposed', 'Make a new world and replica');
      if (lifetime.closed) fail('DISPOSED', OPERATION, 'the replica is disposed', 'Make a new one');
      const isApplied = internals.asRemote(() => receive(patch));
      if (!isApplied) fullStateNeeded.next();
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
  if (cause instanceof RxWorldError && ['INVALID_DATA', ...PASSED_ON_CODES].includes(cause.code))
    return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  const message = reason.startsWith(`Cannot ${OPERATION}`)
    ? reason
    : `Cannot ${OPERATION}: at ${cursor.toString()}, the world refuses the data. ${reason}`;
  return new RxWorldError('INVALID_DATA', message, { cause });
}
