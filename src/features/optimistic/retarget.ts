import type { Entity } from '../../core/entity/entity';
import type { Operation } from './operation';

/** What an operation comes to once a twin has been merged into its original. Links between the two are dropped. */
export function retargeted(operation: Operation, twin: Entity, original: Entity): Operation[] {
  const { entity, target } = operation;
  const linksTheTwo =
    (entity === twin && target === original) || (entity === original && target === twin);
  if (linksTheTwo || (operation.op === 'spawn' && entity === twin)) return [];
  const successorOf = (end: Entity): Entity => (end === twin ? original : end);
  const ends = { entity: successorOf(entity), target: target && successorOf(target) };
  if (operation.op === 'move')
    return [{ ...operation, ...ends, next: operation.next && successorOf(operation.next) }];
  if (operation.op === 'put' && entity === twin && !target) {
    // A packed value is a view that belongs to one entity, so the original gets a copy.
    const { kind } = operation;
    const value = kind.toPublicValue(kind.fromPublicValue(operation.value, undefined));
    return [{ ...operation, ...ends, value }];
  }
  return [{ ...operation, ...ends }];
}
