import type { Entity } from '../../core/entity/entity';
import { NO_DEPENDENCIES } from '../derive/dependencies';
import { UNSELECTED, type Selection } from './selector';
import type { TreeItem } from './sorted-tree';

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
