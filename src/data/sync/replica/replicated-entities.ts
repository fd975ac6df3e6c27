import type { Entity, World } from '../../../index';
import { RESOURCES_ID, type RegisteredType } from '../../codec';

export type SourceId = number | string;

/** A local entity that stands for one of the source's. */
export interface ReplicatedEntity {
  readonly entity: Entity;
  /** The types that the source has put on it. Any other is local. */
  readonly owned: ReadonlySet<RegisteredType>;
}

/** Which local entity stands for which of the source's. */
export class ReplicatedEntities {
  readonly members = new Map<SourceId, ReplicatedEntity>();
  /** Outlasts an entity's removal, for those who hear of that. */
  readonly ids = new WeakMap<Entity, SourceId>();

  constructor({ resources }: World) {
    this.write(new Map([[RESOURCES_ID, { entity: resources, owned: new Set() }]]));
  }

  has(entity: Entity): boolean {
    return this.memberOf(entity) !== undefined;
  }

  memberOf(entity: Entity): ReplicatedEntity | undefined {
    const member = this.members.get(this.ids.get(entity)!);
    return member?.entity === entity ? member : undefined;
  }

  /** Sets or deletes members, and gives the edits that would take this back. */
  write(
    edits: ReadonlyMap<SourceId, ReplicatedEntity | undefined>,
  ): Map<SourceId, ReplicatedEntity | undefined> {
    const opposite = new Map<SourceId, ReplicatedEntity | undefined>();
    for (const [id, member] of edits) {
      opposite.set(id, this.members.get(id));
      if (member) {
        this.members.set(id, member);
        this.ids.set(member.entity, id);
      } else this.members.delete(id);
    }
    return opposite;
  }
}
