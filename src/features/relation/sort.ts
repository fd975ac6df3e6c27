import type { AnyRelation } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import { expectEntity } from '../../core/write/entities';
import { expectFunction, fail } from '../../support/errors/fail';
import { sameItems } from '../../support/values/same-items';
import { relationKind } from './relation';
import type { RelationKind } from './relation-kind';

/**
 * Sorts an entity's sources in one step. Sources that compare as equal keep their order. As few links
 * as possible are moved, and each move is announced as a change of that link.
 */
export function sortSources(
  target: Entity,
  relation: AnyRelation,
  compare: (a: Entity, b: Entity) => number,
): void {
  const kind = relationKind('sort sources', relation);
  expectEntity('sort sources', target);
  const operation = `sort the ${kind.name} sources of entity ${target.id}`;
  expectFunction(operation, compare);
  const sources = kind.sources(target);
  const sorted = [...sources].sort(compare);
  if (!sameItems(sources, kind.sources(target)))
    fail('INVALID_ARGUMENT', operation, 'compare changed them', 'Only read in compare');
  arrangeSources(target, kind, sorted);
}

/** Puts a target's sources into `order`, which holds each of them once. */
export function arrangeSources(target: Entity, kind: RelationKind, order: readonly Entity[]): void {
  const sources = kind.sources(target);
  if (sameItems(sources, order)) return;
  const oldIndexes = new Map(sources.map((source, index) => [source, index]));
  const staying = longestRisingSubsequence(order.map((source) => oldIndexes.get(source)!));
  const { changes, queue } = archetypeOf(target).store;
  for (let index = order.length - 1; index >= 0; index--) {
    if (staying.has(index)) continue;
    kind.reorder(kind.outgoing(order[index])!.get(target)!, order[index + 1]);
    changes.publish();
  }
  queue.afterWrite(kind);
}

/** The indexes of a longest subsequence of `values` in which each value is above the one before. */
function longestRisingSubsequence(values: readonly number[]): Set<number> {
  /** For each length: the index of the lowest value that ends a subsequence of that length. */
  const ends: number[] = [];
  const previous: (number | undefined)[] = [];
  values.forEach((value, index) => {
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[ends[middle]] < value) low = middle + 1;
      else high = middle;
    }
    previous.push(ends[low - 1]);
    ends[low] = index;
  });
  const indexes = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = previous[index]) indexes.add(index);
  return indexes;
}
