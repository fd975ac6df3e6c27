import type { World } from '../../../index';
import { checkOptions, reject, sortOf, WorldInternals, type Kind } from '../../../internal';
import { WorldHistory } from './history';
import type { HistoryOptions, UndoHistory } from './types';

/**
 * Starts recording a world for undo and redo. A step is one outermost write or batch, with what
 * subscribers write in answer. Undoing brings back the same entity and component objects.
 * Remote writes make no step.
 */
export function createHistory(world: World, options: HistoryOptions = {}): UndoHistory {
  const operation = 'create a history';
  const internals = new WorldInternals(world, operation);
  checkOptions(operation, options, ['limit', 'include', 'exclude']);
  const { limit = 100, include, exclude = [] } = options;
  if (!(limit >= 1 && Math.floor(limit) === limit))
    reject(operation, limit, 'a whole limit of at least 1, or Infinity');
  for (const types of [include ?? [], exclude]) {
    if (!Array.isArray(types as unknown)) reject(operation, types, 'an array of types');
    for (const type of types) sortOf(operation, type);
  }
  const isRecorded = (kind: Kind): boolean =>
    (include?.some((type) => kind.matchesType(type)) ?? true) &&
    !exclude.some((type) => kind.matchesType(type));
  return new WorldHistory({ world, internals, limit, isRecorded });
}
