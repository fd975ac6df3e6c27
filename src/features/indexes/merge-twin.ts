import type { Kind, Part } from '../../core/component/kind';
import type { AnyRelation, Definition } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { addValue } from '../../core/write/components';
import { baseOf } from '../optimistic/base';
import { moveSource } from '../relation/order';
import { linksIn } from '../relation/store-links';
import { listRegistryOf } from './list-registry';

/** Two entities that stand for one record. */
interface Twins {
  /** The entity that stays. */
  readonly original: Entity;
  readonly twin: Entity;
  /** The kind of the twin's component that has the key. That component leaves with the twin. */
  readonly indexedKind: Kind;
}

/**
 * Moves a twin's other components, its links in both directions, its places in lists and its pending
 * changes to the original, and removes the twin. Links between the two are dropped.
 * The caller runs the transaction.
 */
export function mergeTwin(store: Store, twins: Twins): void {
  const { twin, original, indexedKind } = twins;
  const parts = archetypeOf(twin).kinds.flatMap((kind, slot) =>
    kind === indexedKind ? [] : kind.partsIn(twin, slot),
  );
  // The links move first, so that removing the twin cascades to nothing.
  for (const part of parts) if (part.target) moveOutgoingLink(twins, part);
  moveIncomingLinks(store, twins);

  // A packed value is a view of the twin's row, so it is copied before the row goes.
  const components = parts
    .filter(({ target }) => !target)
    .map(({ kind, value }) => ({ kind, value: kind.fromPublicValue(value, undefined) }));
  twin.remove(...components.map(({ kind }) => kind.slotKey));
  twin.destroy();
  for (const { kind, value } of components) addValue(original, kind, value);
  listRegistryOf(store).substitute(twin, original);
  baseOf(store).retarget(twin, original);
}

/** The original takes the twin's place among the target's sources, unless it has a place there. */
function moveOutgoingLink({ twin, original }: Twins, { kind, value, target }: Part): void {
  const link = kind.typeFor(target) as Definition;
  const place = target!.sources(kind.type as AnyRelation).indexOf(twin);
  twin.remove(link);
  if (target === original) return;
  const newTarget = target === twin ? original : target;
  const keepsPlace = newTarget === target && !original.has(link);
  addValue(original, kind, kind.fromPublicValue(value, newTarget));
  if (keepsPlace) moveSource(original, link, place);
}

function moveIncomingLinks(store: Store, { twin, original }: Twins): void {
  for (const kind of linksIn(store)?.kinds ?? []) {
    const link = kind.pair(twin);
    for (const source of kind.sources(twin)) {
      const data = source.require(link);
      source.remove(link);
      if (source !== original) addValue(source, kind, kind.fromPublicValue(data, original));
    }
  }
}
