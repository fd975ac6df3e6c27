import type { Entity, World } from '../../../index';
import { RevertibleMap, type RollbackScope } from '../../../internal';
import { RESOURCES_ID, type RegisteredType } from '../../codec';

export type SourceId = number | string;

/** A local entity that stands for one of the source's. */
export interface ReplicatedEntity {
  readonly entity: Entity;
  /** The types that the source has put on the entity. Any other type is local. */
  readonly owned: ReadonlySet<RegisteredType>;
  /** Whether the source's entity is of a class that is retired here, so that its `$fields` are skipped. */
  readonly hasRetiredClass?: boolean;
  /** The own fields that the source has put on the entity beyond its class's defaults. */
  readonly extraFields?: readonly string[];
}

const NO_ROLLBACK: RollbackScope = { onRollback: () => undefined };

/** Which local entity stands for which of the source's. A failed transaction in `scope` reverts it. */
export class ReplicatedEntities {
  /** An entity keeps its id here after its removal, so that subscribers to the removal can ask for it. */
  readonly ids = new WeakMap<Entity, SourceId>();
  readonly #byId: RevertibleMap<SourceId, ReplicatedEntity>;

  constructor({ resources }: World, scope = NO_ROLLBACK) {
    this.#byId = new RevertibleMap(scope);
    this.write(new Map([[RESOURCES_ID, { entity: resources, owned: new Set() }]]));
  }

  get members(): ReadonlyMap<SourceId, ReplicatedEntity> {
    return this.#byId.entries;
  }

  has(entity: Entity): boolean {
    return this.memberOf(entity) !== undefined;
  }

  memberOf(entity: Entity): ReplicatedEntity | undefined {
    const member = this.members.get(this.ids.get(entity)!);
    return member?.entity === entity ? member : undefined;
  }

  /** Sets the entity for each id. `undefined` deletes the id. */
  write(edits: ReadonlyMap<SourceId, ReplicatedEntity | undefined>): void {
    for (const [id, member] of edits) {
      if (member) {
        this.#byId.set(id, member);
        this.ids.set(member.entity, id);
      } else this.#byId.delete(id);
    }
  }
}
