import type { Entity, World } from '../../../index';
import type { Entry } from '../../persist/saving/codec';
import { RESOURCES } from '../../persist/saving/format';

export type SourceId = number | string;

/** A local entity that stands for one of the source's. */
export interface Member {
  readonly entity: Entity;
  /** The types that the source has put on it. Any other is local. */
  readonly owned: ReadonlySet<Entry>;
}

/** Which local entity stands for which of the source's. */
export class Roster {
  readonly members = new Map<SourceId, Member>();
  /** Outlasts an entity's removal, for those who hear of that. */
  readonly ids = new WeakMap<Entity, SourceId>();

  constructor({ resources }: World) {
    this.write(new Map([[RESOURCES, { entity: resources, owned: new Set() }]]));
  }

  has(entity: Entity): boolean {
    return this.memberOf(entity) !== undefined;
  }

  memberOf(entity: Entity): Member | undefined {
    const member = this.members.get(this.ids.get(entity)!);
    return member?.entity === entity ? member : undefined;
  }

  /** Sets or deletes members, and gives the edits that would take this back. */
  write(edits: ReadonlyMap<SourceId, Member | undefined>): Map<SourceId, Member | undefined> {
    const opposite = new Map<SourceId, Member | undefined>();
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
