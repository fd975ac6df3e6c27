import type { Entity, World } from '../../index';
import { isObject, partsOf, reject, type WorldInternals } from '../../internal';
import { DataCursor, RESOURCES_ID, type TypeTable } from '../../data/codec';
import { patches$, type WorldPatch } from '../../data/sync';
import {
  DecodedPatch,
  FORMAT,
  PatchApplier,
  readEnvelope,
  ReplicatedEntities,
  VERSION,
  type SourceId,
} from '../../data/sync/internal';

const OPERATION = 'travel to a state';

/** A full patch with its entities by id, so that the monitor's diff pairs them up. */
export interface State extends Pick<WorldPatch, 'resources' | 'order' | 'versions'> {
  readonly entities: Readonly<Record<string, object>>;
  /** Names the connection that made it: the ids of another page load mean other entities. */
  readonly origin: string;
}

/** Takes states of a world, and brings it back to them by writing only what differs. */
export class Timeline {
  readonly #origin = Math.random().toString(36).slice(2);
  /** The entities that the monitor's states may name, with the last capture that saw each. */
  readonly #lastSeenAt = new Map<Entity, number>();
  /** For an entity that `restore` created: the origin and id that it has in the restored state. */
  readonly #aliases = new WeakMap<Entity, { origin: string; id: SourceId }>();
  #captureCount = 0;

  constructor(
    readonly world: World,
    readonly internals: WorldInternals,
    readonly catalogue: TypeTable,
    readonly maxAge: number,
  ) {}

  /** Throws if a registered value cannot be saved. */
  capture(): State {
    let patch: WorldPatch | undefined;
    let failure: unknown;
    patches$(this.world, this.catalogue)
      .subscribe({
        next: (fullPatch) => {
          patch = fullPatch;
        },
        error: (error) => {
          failure = error;
        },
      })
      .unsubscribe();
    if (!patch) throw failure;

    this.#captureCount++;
    for (const entity of this.internals.entities) this.#lastSeenAt.set(entity, this.#captureCount);
    for (const [entity, seenAt] of this.#lastSeenAt)
      if (this.#captureCount - seenAt > this.maxAge) this.#lastSeenAt.delete(entity);
    const { added = [], resources = {}, order, versions } = patch;
    const entities = Object.fromEntries(added.map(({ $id, ...data }) => [$id as number, data]));
    return { entities, resources, order, versions, origin: this.#origin };
  }

  /** Changes the world as one batch, or throws and changes nothing. */
  restore(state: unknown): void {
    const { entities, origin, ...rest } = (isObject(state) ? state : {}) as Partial<State>;
    if (!isObject(entities) || typeof origin !== 'string')
      reject(OPERATION, state, 'a state that connectDevTools sent');
    const added = Object.entries(entities).map(([id, data]) =>
      isObject(data) ? { ...data, $id: Number(id) } : reject(OPERATION, data, "an entity's data"),
    );
    const place = new DataCursor(OPERATION);
    const header = { format: FORMAT, version: VERSION, stream: origin, sequence: 0 };
    const patch = readEnvelope({ ...rest, ...header, added }, place);
    const idsByEntity = this.#entitiesOf(origin, new Set(added.map(({ $id }) => $id)));

    const apply = ({ isRetry }: { isRetry: boolean }): DecodedPatch =>
      this.internals.transact(() => {
        if (!isRetry)
          for (const entity of idsByEntity.keys())
            if (!entity.isAlive) this.world.addEntity(entity);
        const plan = new DecodedPatch(
          patch,
          this.world,
          this.#rosterOf(idsByEntity),
          this.catalogue,
          place,
        );
        new PatchApplier(this.internals, plan, { clearsFirst: isRetry }).run();
        return plan;
      });
    this.world.batch(() => {
      let plan: DecodedPatch;
      try {
        plan = apply({ isRetry: false });
      } catch {
        // A valid state can break a rule halfway, as when a unique key has moved to another entity.
        plan = apply({ isRetry: true });
      }
      for (const [id, member] of plan.edits) {
        if (!member || !plan.entering.has(member.entity)) continue;
        this.#aliases.set(member.entity, { origin, id });
        this.#lastSeenAt.set(member.entity, this.#captureCount);
      }
    }, 'time travel');
  }

  /** The entities that stand for the ids of a state. One in the world wins over one that has left. */
  #entitiesOf(origin: string, ids: ReadonlySet<number>): Map<Entity, number> {
    const byId = new Map<number, Entity>();
    for (const entity of this.#lastSeenAt.keys()) {
      const alias = this.#aliases.get(entity);
      const aliasId = alias?.origin === origin ? Number(alias.id) : NaN;
      const isOwn = origin === this.#origin && ids.has(entity.id);
      const id = isOwn ? entity.id : aliasId;
      const isFree = !entity.isAlive || entity.world === this.world;
      if (ids.has(id) && isFree && !byId.get(id)?.isAlive) byId.set(id, entity);
    }
    return new Map([...byId].map(([id, entity]) => [entity, id]));
  }

  /** Lists every entity, so that those that the state lacks are removed. */
  #rosterOf(idsByEntity: ReadonlyMap<Entity, number>): ReplicatedEntities {
    const roster = new ReplicatedEntities(this.world);
    const addToRoster = (id: SourceId, entity: Entity): void => {
      const owned = partsOf(entity).flatMap(({ kind }) => this.catalogue.ofKind(kind) ?? []);
      roster.write(new Map([[id, { entity, owned: new Set(owned) }]]));
    };
    addToRoster(RESOURCES_ID, this.world.resources);
    for (const entity of this.internals.entities)
      addToRoster(idsByEntity.get(entity) ?? `#${entity.id}`, entity);
    return roster;
  }
}
