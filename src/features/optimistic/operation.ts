import type { Change } from '../../core/changes/change';
import { readField } from '../../core/changes/edit';
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import { hasComponentValue } from '../../core/write/fields';
import type { Items } from '../../support/values/built-ins';
import type { RelationKind } from '../relation/relation-kind';
import { linksOf } from '../transaction/net-writes';
import { currentItemsOf } from '../transaction/overwrite';
import { isEntityWrite, type Write } from '../transaction/write-log';

/** A component or link of an entity; without `kind`, whether the entity is in the world. */
export interface Slot {
  readonly entity: Entity;
  readonly kind?: Kind;
  readonly target?: Entity;
}

interface PartSlot extends Slot {
  readonly kind: Kind;
}

/** One thing that a pending change does, in a form that can be done again on another base. */
export type Operation =
  | (Slot & { readonly op: 'spawn' })
  | (Slot & { readonly op: 'destroy' })
  | (PartSlot & { readonly op: 'remove' })
  | (PartSlot & { readonly op: 'put'; readonly value: object })
  | (PartSlot & { readonly op: 'move'; readonly next: Entity | undefined })
  | (PartSlot & {
      readonly op: 'set';
      readonly fields: ReadonlyMap<string, unknown>;
      readonly items?: Items;
    });

/** Links need both of their ends. Entities go last, so that one can leave its parent before a cascade. */
const ORDER: readonly Operation['op'][] = ['spawn', 'remove', 'put', 'set', 'move', 'destroy'];

/** The operations that repeat some net writes, which have just been made. */
export function operationsOf(writes: readonly Write[]): Operation[] {
  return inOrder(
    writes.flatMap((write): Operation[] => {
      const { entity } = write;
      if (write.op === 'leave') return [{ op: 'destroy', entity }];
      if (!isEntityWrite(write)) return isShown(write) ? operationsOfChange(write) : [];
      const links = linksOf(entity).flatMap((link) => operationsOfChange({ ...link, op: 'add' }));
      return [{ op: 'spawn', entity }, ...links];
    }),
  );
}

/** Sorts the operations of one change into the order in which they can be done. */
export function inOrder(operations: Operation[]): Operation[] {
  return operations.sort((a, b) => ORDER.indexOf(a.op) - ORDER.indexOf(b.op));
}

/** A write to an entity or a value that has gone since is not worth repeating. */
function isShown({ entity, kind, value, target, isAfterRemoval }: Change): boolean {
  return entity.isAlive && (!isAfterRemoval || hasComponentValue(entity, kind, value, target));
}

function operationsOfChange({
  op,
  entity,
  kind,
  target,
  value,
  edits,
  items,
  moved,
}: Change): Operation[] {
  const slot = { entity, kind, target };
  if (edits || items) {
    const fields = new Map(edits?.map(({ key }) => [key, readField(value as never, key)]));
    return [{ op: 'set', entity, kind, target, fields, items: items && currentItemsOf(value) }];
  }
  if (op === 'remove') return [{ ...slot, op: 'remove' }];
  const next = target && (kind as RelationKind).find(entity, kind.typeFor(target))?.next?.source;
  const move: Operation = { ...slot, op: 'move', next };
  if (moved) return [move];
  const put: Operation = { ...slot, op: 'put', value };
  return next && op === 'add' ? [put, move] : [put];
}
