import type { Entity } from '../../core/entity/entity';
import { ChangeCursor } from '../../core/query/change-cursor';
import type { QuerySource } from '../../core/query/source';
import type { Store } from '../../core/storage/store';

/** Like `NoInfer`, which as a rest parameter would refuse callbacks that take fewer values. */
export type FromSource<Values> = [Values][Values extends unknown ? 0 : never];

/** What a view or an aggregate is made from: a query, or another view. */
export interface RowSource {
  readonly store: Store;
  /** The query at the bottom of a chain of views. */
  readonly query: QuerySource;
  /** Brings the source up to date, which may run a user's callbacks. The rest tell of the state as of then. */
  refresh(): void;
  listEntities(): readonly Entity[];
  contains(entity: Entity): boolean;
  /** What callbacks get after a member. */
  valuesOf(entity: Entity): readonly unknown[];
  /** Compares two members by their places. */
  compare(a: Entity, b: Entity): number;
  openCursor(listener: SourceListener): SourceCursor;
}

export interface SourceListener {
  /** Called when there may be something to take. It is called again only after a `refresh` and a `take`. */
  onChange(): void;
  /** Called when an entity may have left the world or the query, and so should not be held for long. */
  onLeave?(): void;
}

export interface SourceCursor {
  /**
   * Adds each entity that has entered, left or changed since the last call to `changed`, and each that
   * may only have another place to `moved`, which is `changed` by default. It runs no callback.
   */
  take(changed: Set<Entity>, moved?: Set<Entity>): void;
  dispose(): void;
}

export function querySource(query: QuerySource): RowSource {
  const { store, members, filter } = query;
  return {
    store,
    query,
    refresh() {},
    listEntities: () => members.entities,
    contains: (entity) => members.has(entity),
    valuesOf: (entity) => filter.values.map((type) => members.read(entity, type)),
    // Row numbers change when holes are closed, but their order does not.
    compare: (a, b) => members.rowOf(a) - members.rowOf(b),
    openCursor(listener) {
      const cursor = new ChangeCursor(query, () => listener.onChange(), filter.named);
      cursor.skip();
      const removeLeaveListener = members.leaveListeners.add(() => listener.onLeave?.());
      return {
        take(dirty) {
          // An entity that left and came back has another place, even if it is otherwise the same.
          for (const entity of cursor.leavers()) dirty.add(entity);
          const { added, changed } = cursor.take();
          for (const entity of added) dirty.add(entity);
          for (const entity of changed) dirty.add(entity);
        },
        dispose() {
          cursor.dispose();
          removeLeaveListener();
        },
      };
    },
  };
}
