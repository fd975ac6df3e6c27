import type { DefinitionEntry } from '../../core/component/definition';
import { definedKind, targetOf } from '../../core/component/type-keys';
import type { Definition } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import { addComponent } from '../../core/write/components';
import { expectEntity } from '../../core/write/entities';
import { requireSlot } from '../../core/write/fields';
import { updateQueries } from '../../core/write/update-queries';
import { fail, reject } from '../../support/errors/fail';
import type { RelationKind } from './relation-kind';
import { linksIn } from './store-links';

/**
 * Adds a link so that `source` is at `index` among its target's sources, as in
 * `insertSource(child, ChildOf(parent), 0)`. If `source` has that link already, the link is moved,
 * and its data is replaced only if data is given.
 */
export function insertSource(source: Entity, link: Definition, index: number): void {
  const { kind, next } = locate('insert', source, link, index);
  const from = archetypeOf(source);
  if (kind.find(source, link)) {
    return from.store.queue.hold(() => {
      if ((link as Partial<DefinitionEntry>).init) addComponent(source, link);
      moveSource(source, link, index);
    });
  }
  const value = kind.create(link);
  from.store.expectWritable(source);
  kind.checkAdd(from.store, source, value);
  const edge = kind.add(source, value, next);
  updateQueries(source, from, edge);
  from.store.changes.publish();
  from.store.queue.afterWrite(kind);
}

/**
 * Moves `source` to `index` among its target's sources, as in `moveSource(child, ChildOf(parent), 2)`.
 * The move is announced as a change of that link. Throws if there is no such link.
 */
export function moveSource(source: Entity, link: Definition, index: number): void {
  const { kind, next } = locate('move', source, link, index);
  requireSlot(source, link, 'move');
  const present = kind.find(source, link)!;
  if (present.next?.source === next) return;
  const { changes, queue } = archetypeOf(source).store;
  kind.reorder(present, next);
  changes.publish();
  queue.afterWrite(kind);
}

/** Checks the arguments, and finds the source that is to follow `source`. */
function locate(
  verb: string,
  source: Entity,
  link: Definition,
  index: number,
): { kind: RelationKind; next?: Entity } {
  expectEntity(`${verb} a source`, source);
  const target = targetOf(link);
  if (!target)
    reject(`${verb} entity ${source.id}`, link, 'a link, as in ChildOf(parent)', 'INVALID_TYPE');
  const kind = definedKind(link) as RelationKind;
  const operation = `${verb} entity ${source.id} among the ${kind.name} sources of entity ${target.id}`;
  if (!source.isAlive) fail('NO_WORLD', operation, 'it is in no world', 'Add it to one first');
  const incoming = linksIn(archetypeOf(target).store)?.incoming(kind, target);
  const present = kind.find(source, link);
  const otherCount = incoming ? incoming.size - (present ? 1 : 0) : 0;
  if (!Number.isInteger(index) || index < 0 || index > otherCount) {
    reject(operation, index, `an index from 0 to ${otherCount}`);
  }
  return { kind, next: incoming?.linkAt(index, present)?.source };
}
