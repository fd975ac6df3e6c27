import type { Items } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import type { Kind } from '../component/kind';
import { targetOf } from '../component/type-keys';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import type { Edit } from './edit';

export type { Fields };

/** What a field held before it was written. */
export interface FieldEdit {
  readonly key: string;
  readonly was: unknown;
  /** The field was not there at all. */
  readonly wasAbsent?: boolean;
}

/** What happened to one component of one entity. */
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
  /** Inside `update`: values that the callback wrote directly, and that this change then overwrote. */
  readonly directWrites?: Fields;
  /** For a component that is itself a collection or a date: the items that it held. */
  readonly items?: Items;
  /** `update` wrote the fields, and the component had gone from the world by the end of the callback. */
  readonly isAfterRemoval?: boolean;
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
  /** For a replacement: the component that was replaced. */
  readonly replaced?: { readonly kind: Kind; readonly value: object };
}

/** Hears of changes in the middle of a write. It never writes, throws or calls a subscriber. */
export interface ChangeListener {
  /** `queue` is the one that the write will deliver, which for an entity in no world is not the world's. */
  onChange(change: Change, queue: DeliveryQueue): void;
  /** Hears of writes to fields without an object being made for each. Without it, `onChange` gets them. */
  onEdit?(edit: Edit, queue: DeliveryQueue): void;
  /** Whether the listener goes out of date if a field is written and not announced. */
  readonly followsFields?: boolean;
}

export function sendEdit(listener: ChangeListener, edit: Edit, queue: DeliveryQueue): void {
  if (listener.onEdit) listener.onEdit(edit, queue);
  else listener.onChange(edit.toChange(), queue);
}

/** Whether a change is to a component, or to the very link, that a type names. */
export function concerns(
  { kind, target }: Pick<Change, 'kind' | 'target'>,
  type: unknown,
): boolean {
  return kind.matchesType(type) && (!target || (targetOf(type) ?? target) === target);
}
