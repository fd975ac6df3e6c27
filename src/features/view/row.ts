import type { Entity } from '../../core/entity/entity';
import { NO_DEPENDENCIES } from '../derive/dependencies';
import type { Selection } from './selector';
import type { TreeItem } from './sorted-tree';

/** The value of a row that has not been selected, or whose `select` threw. */
export const UNSELECTED = Symbol('unselected');

/** What a view's callbacks last said of one entity. A row is in the tree while it passes the filter. */
export class Row implements TreeItem, Selection {
  leaf: TreeItem['leaf'];
  /** The key for an order of one part. For an order of several parts, an array of their keys. */
  sortKey: unknown;
  group: unknown;
  value: unknown = UNSELECTED;
  dependencies = NO_DEPENDENCIES;

  constructor(readonly entity: Entity) {}
}
