import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { presentPart } from '../transaction/net-writes';
import { revertAll } from '../transaction/revert-writes';
import { isEntityWrite, type Write } from '../transaction/write-log';

/**
 * Reverts the net writes of the pending changes. Ordinary writes may have removed entities since,
 * and a link to or from such an entity does not come back.
 */
export function unapply(store: Store, applied: readonly Write[]): void {
  const returning = new Set(applied.filter(({ op }) => op === 'leave').map(({ entity }) => entity));
  const isInside = (entity: Entity): boolean => archetypeOf(entity).store === store;
  const isInBase = (entity: Entity): boolean => isInside(entity) || returning.has(entity);
  const writes = applied.map((write) =>
    write.op === 'leave' && isEntityWrite(write)
      ? { ...write, links: write.links.filter(({ target }) => isInBase(target!)) }
      : write,
  );
  revertAll(store, writes, (write) => {
    const { entity } = write;
    if (entity.isAlive && !isInside(entity)) return false;
    if (isEntityWrite(write)) return entity.isAlive === (write.op === 'enter');
    const { op, kind, target, edits } = write;
    if (edits) return true;
    if (target && !(isInside(entity) && (op === 'add' || isInBase(target)))) return false;
    return op === 'remove' || presentPart(entity, kind, target) !== undefined;
  });
}
