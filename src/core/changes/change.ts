import type { Items } from '../../support/values/built-ins';
import type { Kind } from '../component/kind';
import { targetOf } from '../component/type-keys';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';

export type { Fields } from '../../support/values/fields';

/** What a field held before it was written. */
export interface FieldEdit {
  readonly key: string;
  readonly was: unknown;
  /** The field was not there at all. */
  readonly wasAbsent?: boolean;
}

/** One entry in the record of changes: what happened to one component of one entity. */
export interface Change {
  readonly op: 'add' | 'remove' | 'change';
  readonly entity: Entity;
  readonly kind: Kind;
  /** The component that came, went or changed. */
  readonly value: object;
  /** It came or went with its entity, which entered or left the world. */
  readonly withEntity?: boolean;
  /** The fields that `set` or `update` wrote. */
  readonly edits?: readonly FieldEdit[];
  /** For a component that is itself a collection or a date: the items that it held. */
  readonly items?: Items;
  /** `update` wrote the fields, and the component had gone from the world by the end of the callback. */
  readonly isStray?: boolean;
  /** For a link, whose data is `value`: where it points. */
  readonly target?: Entity;
  /** For a link: the source that followed this one among the target's, before a removal or a move. */
  readonly next?: Entity;
  /** For a link: its place among its source's links. */
  readonly serial?: number;
  /** The link only moved among its target's sources. */
  readonly moved?: boolean;
  /** For a removal or a replacement: the entity's kinds before it, in their order. */
  readonly kindsBefore?: readonly Kind[];
  /** What had the place before a replacement. */
  readonly replaced?: { readonly kind: Kind; readonly value: object };
}

/**
 * Hears the changes of one entity, in or out of a world, and `undefined` when it leaves one.
 * `queue` is the one that the write will deliver.
 */
export interface EntityListener {
  (change: Change | undefined, queue: DeliveryQueue): void;
  /** The type whose fields it follows, if any. */
  follows?: unknown;
  /** For the tap of a running `update`: the direct writes to a component that it has yet to announce. */
  pendingEdits?(value: object): readonly FieldEdit[] | undefined;
  /** Hears that the links of a relation which point at the entity have changed. */
  onIncoming?(kind: Kind, queue: DeliveryQueue): void;
}

/** Whether a change is to a component, or to the very link, that a type names. */
export function concerns(change: Change, type: unknown): boolean {
  return (
    change.kind.matchesType(type) &&
    (!change.target || (targetOf(type) ?? change.target) === change.target)
  );
}
