import type { RemoveListener } from '../../support/listeners';
import { sameItems } from '../../support/values/same-items';
import type { BulkEdit } from '../changes/bulk-edit';
import type { Change } from '../changes/change';
import type { Edit } from '../changes/edit';
import type { MemberListener } from '../changes/world-listeners';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { ChangeSet, type QueryChanges, type TrackedTypes } from './change-set';
import { listenToMembers, type QuerySource } from './source';

/** The cursors that last read at the same moment, and so share one change set. */
interface Group {
  readonly changes: ChangeSet;
  readonly cursors: Set<ChangeCursor>;
}

/** One reader's place in a query's changes. */
export class ChangeCursor {
  readonly #source: QuerySource;
  readonly #types: TrackedTypes;
  #feed: ChangeFeed | undefined;
  #group: Group | undefined;

  /**
   * @param onChange - Called at the first change after each `take`.
   * @param only - The types that count as changed, in place of those that the query names.
   */
  constructor(
    source: QuerySource,
    readonly onChange?: () => void,
    only?: readonly ComponentType[],
  ) {
    this.#source = source;
    this.#types = only ? { named: [...only], counted: [...only] } : source.filter;
  }

  /** The net change since the last call. At the first call, the members count as added. */
  take(): QueryChanges {
    if (!this.#group) {
      this.skip();
      return { added: [...this.#source.members.entities], removed: [], changed: [] };
    }
    const { changes, cursors } = this.#group;
    if (changes.isEmpty) return { added: [], removed: [], changed: [] };
    const { result } = changes;
    const isShared = cursors.size > 1;
    this.#group = this.#feed!.advance(this, this.#group);
    if (!isShared) return result;
    const { added, removed, changed } = result;
    return { added: added.slice(), removed: removed.slice(), changed: changed.slice() };
  }

  /** Starts a new cursor from now, for a reader that does not need the members as added. */
  skip(): void {
    this.#feed = feedOf(this.#source, this.#types);
    this.#group = this.#feed.join(this);
  }

  /** The entities that were members at the last `take` and have left since, even if they came back. */
  leavers(): Iterable<Entity> {
    return this.#group?.changes.leavers ?? [];
  }

  dispose(): void {
    if (this.#group) this.#feed!.leave(this, this.#group);
    this.#group = undefined;
  }
}

const feedsBySource = new WeakMap<QuerySource, ChangeFeed[]>();

function feedOf(source: QuerySource, types: TrackedTypes): ChangeFeed {
  const feeds = feedsBySource.get(source) ?? [];
  feedsBySource.set(source, feeds);
  const known = feeds.find(
    ({ tracked }) =>
      sameItems(tracked.named, types.named) && sameItems(tracked.counted, types.counted),
  );
  if (known) return known;
  const feed = new ChangeFeed(source, types, () => feeds.splice(feeds.indexOf(feed), 1));
  feeds.push(feed);
  return feed;
}

/**
 * Passes a query's changes to one change set for each moment at which a cursor last read. Cursors
 * that read one after the other, with no write between, share a set, so ten cost little more than one.
 */
class ChangeFeed implements MemberListener {
  readonly types: readonly ComponentType[];
  readonly followsFields = true;
  readonly #source: QuerySource;
  readonly #teardowns: RemoveListener[];
  readonly #groups: Group[] = [];
  /** A group that has lost its last cursor, kept for its memory. */
  #spare: Group | undefined;

  constructor(
    source: QuerySource,
    readonly tracked: TrackedTypes,
    onEnd: () => void,
  ) {
    this.types = tracked.named;
    this.#source = source;
    this.#teardowns = [
      onEnd,
      listenToMembers(source, this),
      source.members.enterListeners.add((entity) => {
        for (const { changes } of this.#groups) changes.onEnter(entity);
      }),
      source.members.leaveListeners.add((entity) => {
        for (const { changes } of this.#groups) changes.onLeave(entity);
      }),
    ];
  }

  onEdit(edit: Edit): void {
    const groups = this.#groups;
    for (let i = 0; i < groups.length; i++) groups[i].changes.onEdit(edit);
  }

  onBulkEdit(bulk: BulkEdit): void {
    for (const { changes } of this.#groups) changes.onBulkEdit(bulk);
  }

  onChange(change: Change): void {
    for (const { changes } of this.#groups) changes.onChange(change);
  }

  /** Puts a cursor into the group that starts from now. Only the last group can be that one. */
  join(cursor: ChangeCursor): Group {
    let group = this.#groups.at(-1);
    if (!group?.changes.isEmpty) {
      group = this.#spare ?? this.#createGroup();
      this.#spare = undefined;
      group.changes.reset();
      this.#groups.push(group);
    }
    group.cursors.add(cursor);
    return group;
  }

  advance(cursor: ChangeCursor, group: Group): Group {
    if (this.#groups.length === 1 && group.cursors.size === 1) {
      group.changes.reset();
      return group;
    }
    this.#removeFromGroup(cursor, group);
    return this.join(cursor);
  }

  leave(cursor: ChangeCursor, group: Group): void {
    this.#removeFromGroup(cursor, group);
    if (this.#groups.length === 0) for (const teardown of this.#teardowns) teardown();
  }

  #removeFromGroup(cursor: ChangeCursor, group: Group): void {
    group.cursors.delete(cursor);
    if (group.cursors.size > 0) return;
    this.#groups.splice(this.#groups.indexOf(group), 1);
    group.changes.reset();
    this.#spare = group;
  }

  #createGroup(): Group {
    const cursors = new Set<ChangeCursor>();
    const changes = new ChangeSet(this.#source, this.tracked, () => {
      for (const cursor of cursors) cursor.onChange?.();
    });
    return { changes, cursors };
  }
}
