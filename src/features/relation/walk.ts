import type { AnyRelation } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { expectEntity } from '../../core/write/entities';
import { relationKind } from './relation';

/** An entity's targets, their targets and so on, nearest first. Each comes once, and the entity itself never. */
export function ancestors(entity: Entity, relation: AnyRelation): Entity[] {
  const kind = relationKind('walk ancestors', relation);
  expectEntity('walk ancestors', entity);
  const found = new Set([entity]);
  for (const source of found) for (const target of kind.targets(source)) found.add(target);
  return [...found].slice(1);
}

/**
 * An entity's sources, their sources and so on, in the order of an outline: each comes before its
 * own sources, and those in their order. An entity with several parents comes once, after the last of
 * them, except where a cycle makes that impossible.
 */
export function descendants(entity: Entity, relation: AnyRelation): Entity[] {
  const kind = relationKind('walk descendants', relation);
  expectEntity('walk descendants', entity);
  // Depth first from the last source, listing each entity after its sources, then reversed.
  const finished: Entity[] = [];
  const seen = new Set([entity]);
  const path = [{ entity, waiting: [...kind.sources(entity)] }];
  while (path.length > 0) {
    const next = path[path.length - 1].waiting.pop();
    if (!next) {
      finished.push(path.pop()!.entity);
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ entity: next, waiting: [...kind.sources(next)] });
    }
  }
  return finished.reverse().slice(1);
}
