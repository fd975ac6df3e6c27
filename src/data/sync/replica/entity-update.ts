import type { Entity } from '../../../index';
import type { Fields } from '../../../internal';
import type { DataCursor, DecodedLink, PartHandler, RegisteredType } from '../../codec';
import type { ReplicatedEntity } from './replicated-entities';

/** What a patch says of one entity. */
export interface EntityUpdate extends ReplicatedEntity {
  /** Replaced rather than edited, so an update that adds and removes no type shares the earlier set. */
  owned: ReadonlySet<RegisteredType>;
  /** The applier sets this as it writes `$fields`. */
  extraFields?: readonly string[];
  readonly data: Fields;
  /** Where `data` is in the patch. */
  readonly path: readonly (string | number)[];
  /** Whether `data` leaves nothing out. */
  readonly isWhole: boolean;
  /** `undefined` removes a component. */
  readonly components: Map<RegisteredType, object | undefined>;
  /** Absent if the patch names none of the entity's relations. */
  links: Map<RegisteredType, readonly DecodedLink[]> | undefined;
}

/** Notes each decoded part in an update. */
export class UpdateFiller implements PartHandler {
  readonly #update: EntityUpdate;
  #ownedCopy: Set<RegisteredType> | undefined;

  constructor(update: EntityUpdate) {
    this.#update = update;
  }

  component(_entity: Entity, registered: RegisteredType, value: object): void {
    this.#update.components.set(registered, value);
    if (!this.#update.owned.has(registered)) this.#editOwned().add(registered);
  }

  links(_entity: Entity, registered: RegisteredType, list: readonly DecodedLink[]): void {
    this.#setLinks(registered, list);
    if (!this.#update.owned.has(registered)) this.#editOwned().add(registered);
  }

  remove(_entity: Entity, registered: RegisteredType): void {
    if (registered.sort === 'relation') this.#setLinks(registered, []);
    else this.#update.components.set(registered, undefined);
    this.#editOwned().delete(registered);
  }

  #setLinks(registered: RegisteredType, list: readonly DecodedLink[]): void {
    this.#update.links ??= new Map();
    this.#update.links.set(registered, list);
  }

  #editOwned(): Set<RegisteredType> {
    this.#ownedCopy ??= new Set(this.#update.owned);
    this.#update.owned = this.#ownedCopy;
    return this.#ownedCopy;
  }
}

/** Like `splice`, which is too slow to call for each entity. */
export function moveCursor(cursor: DataCursor, path: readonly (string | number)[]): void {
  if (cursor.path.length > path.length) cursor.path.length = path.length;
  for (let i = 0; i < path.length; i++) cursor.path[i] = path[i];
}

export function isSameMember(update: EntityUpdate, member: ReplicatedEntity | undefined): boolean {
  return (
    update.entity === member?.entity &&
    update.owned === member.owned &&
    update.hasRetiredClass === member.hasRetiredClass &&
    update.extraFields === member.extraFields
  );
}

export function toReplicatedEntity(update: EntityUpdate): ReplicatedEntity {
  const { entity, owned, hasRetiredClass, extraFields } = update;
  return { entity, owned, hasRetiredClass, extraFields };
}
