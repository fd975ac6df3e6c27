import type { Entity } from '../../index';
import { isEntity, partsOf } from '../../internal';
import type { DataCursor } from './data-cursor';
import type { RegisteredType } from './registered-type';
import type { TypeTable } from './registry';

/**
 * Makes an entity of a stored class, in no world. The registered components that its constructor
 * adds are taken off again, unless `keepParts` is set.
 */
export function createBlankEntity(
  typeTable: TypeTable,
  name: unknown,
  cursor: DataCursor,
  { keepParts = false } = {},
): Entity {
  if (typeof name !== 'string') return cursor.expected('the name of a class', name);
  const registered = typeTable.require(name, cursor);
  if (registered.sort !== 'entity') cursor.expected('the name of a subclass of Entity', name);
  const entity = cursor.attempt('INVALID_DATA', `making a ${registered.name}`, () =>
    registered.blank(),
  ) as Entity;
  if (
    !(entity instanceof (registered.type as typeof Entity)) ||
    !isEntity(entity) ||
    entity.isAlive
  )
    cursor.fail(
      'INVALID_ARGUMENT',
      `create gave no new ${registered.name}`,
      'Return one that is in no world',
    );
  if (!keepParts) removeRegisteredParts(typeTable, entity);
  return entity;
}

/** Removes an entity's registered components and links, but for those to `keep`. */
export function removeRegisteredParts(
  typeTable: TypeTable,
  entity: Entity,
  keep?: ReadonlySet<RegisteredType>,
): void {
  const parts = partsOf(entity);
  for (const { kind } of parts) {
    const registered = typeTable.ofKind(kind);
    if (registered && !keep?.has(registered)) entity.removeComponent(kind.slotKey);
  }
}
