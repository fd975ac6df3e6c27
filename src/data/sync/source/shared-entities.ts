import type { Entity, Query, World } from '../../../index';
import {
  shareListeners,
  WorldInternals,
  type Kind,
  type RemoveListener,
  type StreamOutput,
} from '../../../internal';
import type { TypeTable } from '../../codec';
import { OPERATION } from './options';
import { PartEncoder } from './part-encoder';
import {
  ALL_PARTS,
  hasAllParts,
  NO_PARTS,
  ONLY_ALL_PARTS,
  SharedEntity,
  type DirtyParts,
  type Follower,
} from './shared-parts';

/**
 * The entities that the subscribers of one world and one registry follow. It hears each write once,
 * and makes the patches of all subscribers in one pass over the entities that were written.
 */
export class SharedEntities {
  readonly #internals: WorldInternals;
  readonly #typeTable: TypeTable;
  readonly #partEncoder: PartEncoder;
  readonly #entities = new Map<Entity, SharedEntity>();
  /** By the id of a kind: a list of the part that the kind belongs to, or an empty list. */
  readonly #partsByKind: (DirtyParts | undefined)[] = [];
  readonly #listenToParts: (query: Query | undefined) => RemoveListener;
  readonly #keepOpen = shareListeners<void>(() => this.#open());
  /** In the order of their first writes. */
  #listed: SharedEntity[] = [];
  /** Has `#sendPatches` called when the batch or the frame is over. */
  #output: StreamOutput<never> | undefined;

  constructor(world: World, typeTable: TypeTable) {
    this.#internals = new WorldInternals(world, OPERATION);
    this.#typeTable = typeTable;
    this.#partEncoder = new PartEncoder(world, typeTable);
    const types = typeTable.entries.filter(({ sort }) => sort !== 'entity').map(({ type }) => type);
    const wants = (kind: Kind): boolean => this.#partsFor(kind).length > 0;
    this.#listenToParts = this.#internals.sharePartListener(
      { types, wants },
      (entity, kind, _op, replacedKind) => {
        this.#noteWrite(entity, kind);
        if (replacedKind) this.#noteWrite(entity, replacedKind);
      },
    );
  }

  /** Hears the writes to the members of a subscriber's query, or without one to all entities. */
  listenTo(query: Query | undefined): RemoveListener[] {
    return [this.#listenToParts(query), this.#keepOpen()];
  }

  findOrCreate(entity: Entity): SharedEntity {
    const shared = this.#entities.get(entity) ?? new SharedEntity(entity, this.#partEncoder);
    if (shared.followers.length === 0) this.#entities.set(entity, shared);
    return shared;
  }

  removeFollower(shared: SharedEntity, position: number): void {
    shared.removeFollower(position);
    if (shared.followers.length === 0) this.#entities.delete(shared.entity);
  }

  /** Has one follower's next patch look at a part again. `added` holds that one part. */
  markDirty(shared: SharedEntity, position: number, added: DirtyParts): void {
    this.#list(shared, added);
    this.#addDirtyPart(shared, position, added);
  }

  #noteWrite(entity: Entity, kind: Kind): void {
    const shared = this.#entities.get(entity);
    const written = this.#partsFor(kind);
    if (!shared || written.length === 0) return;
    if (written[0] === ALL_PARTS) shared.markAllStale();
    else shared.markStale(written[0]);
    this.#list(shared, written);
    const { followers } = shared;
    for (let position = 0; position < followers.length; position++)
      if (followers[position]) this.#addDirtyPart(shared, position, written);
  }

  #list(shared: SharedEntity, added: DirtyParts): void {
    if (added === ONLY_ALL_PARTS) shared.mayHaveMoved = true;
    if (shared.isListed) return;
    shared.isListed = true;
    this.#listed.push(shared);
    this.#output?.invalidate();
  }

  #addDirtyPart(shared: SharedEntity, position: number, added: DirtyParts): void {
    const previous = shared.dirtyParts[position];
    if (previous !== NO_PARTS && previous.includes(added[0])) return;
    shared.dirtyParts[position] = previous === NO_PARTS ? added : [...previous, added[0]];
    if (this.#internals.isInTransaction) keepForRollback(shared, position, previous);
  }

  #open(): RemoveListener {
    const subscription = this.#internals
      .stream<never>((output) => {
        this.#output = output;
        output.refresh = () => this.#sendPatches();
      })
      .subscribe();
    return () => {
      subscription.unsubscribe();
      this.#output = undefined;
      this.#listed = [];
    };
  }

  #sendPatches(): void {
    const senders: Follower[] = [];
    this.#internals.readBase(() => {
      for (const shared of this.#listed) if (shared.mayHaveMoved) tellOfMove(shared);
      const listed = this.#listed;
      this.#listed = [];
      for (const shared of listed) sendToFollowers(shared, senders);
      for (const follower of senders) follower.finishPatch();
    });
  }

  #partsFor(kind: Kind): DirtyParts {
    this.#partsByKind[kind.id] ??= this.#findParts(kind);
    return this.#partsByKind[kind.id]!;
  }

  /** An unregistered subclass of a registered class counts too, so that the encoder refuses it. */
  #findParts(kind: Kind): DirtyParts {
    const typeTable = this.#typeTable;
    const registered = typeTable.ofKind(kind);
    if (registered) return [registered];
    return kind.bases.some((type) => typeTable.ofType(type)) ? ONLY_ALL_PARTS : NO_PARTS;
  }
}

/** A failed transaction leaves nothing dirty, or the next patch would send direct writes that were never announced. */
function keepForRollback(shared: SharedEntity, position: number, previous: DirtyParts): void {
  const follower = shared.followers[position]!;
  follower.onRollback(() => {
    if (shared.followers[position] === follower) shared.dirtyParts[position] = previous;
  });
}

function tellOfMove(shared: SharedEntity): void {
  shared.mayHaveMoved = false;
  shared.followers.forEach((follower, position) => {
    if (hasAllParts(shared.dirtyParts[position])) follower?.noteMove(shared);
  });
}

/** Appends to `senders` each follower whose patch this begins. */
function sendToFollowers(shared: SharedEntity, senders: Follower[]): void {
  const { followers, dirtyParts } = shared;
  shared.isListed = false;
  for (let position = 0; position < followers.length; position++) {
    const parts = dirtyParts[position];
    if (parts === NO_PARTS) continue;
    const follower = followers[position]!;
    if (!follower.isSending) senders.push(follower);
    dirtyParts[position] = NO_PARTS;
    follower.send(shared, position, parts);
  }
}

const sharedByWorld = new WeakMap<World, WeakMap<TypeTable, SharedEntities>>();

export function sharedEntitiesOf(world: World, typeTable: TypeTable): SharedEntities {
  const byTypeTable = sharedByWorld.get(world) ?? new WeakMap<TypeTable, SharedEntities>();
  const shared = byTypeTable.get(typeTable) ?? new SharedEntities(world, typeTable);
  byTypeTable.set(typeTable, shared);
  sharedByWorld.set(world, byTypeTable);
  return shared;
}
