import type { Definition, Entity } from '../../index';
import { nextSource } from '../../internal';
import { toComponentInput, type RegisteredType } from '../codec';

/** The type of the links of one relation to one target. */
export function pairOf(registered: RegisteredType, target: Entity): Definition {
  return toComponentInput(registered, undefined as never, target) as Definition;
}

/** The next of a target's sources, passing over those that the two worlds do not share. */
export function nextShared(
  source: Entity,
  pair: Definition,
  isShared: (entity: Entity) => boolean,
): Entity | undefined {
  let next = nextSource(source, pair);
  while (next && !isShared(next)) next = nextSource(next, pair);
  return next;
}

/**
 * The links that can stay when a source's targets go from `before` to `after`. A new link always
 * goes last, so all that follow a new or misplaced one have to be made again.
 */
export function keptTargets(before: readonly Entity[], after: readonly Entity[]): Set<Entity> {
  const kept = new Set<Entity>();
  for (const target of before) if (target === after[kept.size]) kept.add(target);
  return kept;
}
