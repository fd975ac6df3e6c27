import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import { ListenerList, type Listener, type RemoveListener } from '../../support/listeners';
import type { Incoming } from './link';
import { TargetMembers } from './target-members';

/** Keeps a small list from dropping and filling its rows every few writes. */
const MIN_WRITES_BEFORE_DROP = 16;

/** A listener list that has its member list fill the rows first, because only rows notify listeners. */
class RowListeners extends ListenerList<Listener<Entity>> {
  constructor(readonly members: PairMembers) {
    super();
  }

  override add(listener: Listener<Entity>): RemoveListener {
    this.members.ensureRows();
    return super.add(listener);
  }
}

/**
 * The members of a query whose only term is a pair. They are usually the target's sources, in the same
 * order. While that is so and nothing listens, the list keeps no rows and answers from the links, so
 * a link write has no query to update.
 *
 * A listener, a loop and a transaction need rows. So does a write that makes members and sources
 * differ, such as moving or disabling a source. Each of those calls `ensureRows` first.
 */
export class PairMembers extends TargetMembers {
  override readonly enterListeners: ListenerList<Listener<Entity>> = new RowListeners(this);
  override readonly leaveListeners: ListenerList<Listener<Entity>> = new RowListeners(this);
  hasRows = true;
  readonly #incoming: Incoming;
  #writesSinceDropAttempt = 0;

  constructor(queue: DeliveryQueue, filter: Filter, incoming: Incoming) {
    super(queue, filter);
    this.#incoming = incoming;
  }

  override get entities(): readonly Entity[] {
    return this.hasRows ? super.entities : this.#incoming.sources;
  }

  override get size(): number {
    return this.hasRows ? super.size : this.#incoming.size;
  }

  override get first(): Entity | undefined {
    return this.hasRows ? super.first : this.#incoming.first?.source;
  }

  override has(entity: Entity): boolean {
    if (this.hasRows) return super.has(entity);
    const incoming = this.#incoming;
    return incoming.kind.outgoing(entity)?.get(incoming.target)?.incoming === incoming;
  }

  override ensureRows(): void {
    if (this.hasRows) return;
    this.hasRows = true;
    for (let link = this.#incoming.first; link; link = link.next) this.add(link.source);
    // The members have not changed, so `entities` must stay the same array.
    this.dense = this.#incoming.sources;
  }

  /**
   * Drops the rows if nothing needs them. Called after a step that added or removed a member. An
   * attempt waits for as many writes as there are members, so dropping and refilling add a constant
   * cost to each write.
   */
  dropRowsIfUnused(): void {
    this.#writesSinceDropAttempt++;
    if (this.#writesSinceDropAttempt < this.size + MIN_WRITES_BEFORE_DROP) return;
    this.#writesSinceDropAttempt = 0;
    if (this.#needsRows() || !this.#equalsSources()) return;
    this.clearRows();
    this.hasRows = false;
  }

  #needsRows(): boolean {
    const hasListeners = !this.enterListeners.isEmpty || !this.leaveListeners.isEmpty;
    return hasListeners || this.rowLocks > 0 || this.queue.rollback !== undefined;
  }

  #equalsSources(): boolean {
    let link = this.#incoming.first;
    for (let row = 0; row < this.end; row++) {
      const member = this.rows[row];
      if (!member) continue;
      if (member !== link?.source) return false;
      link = link.next;
    }
    return !link;
  }
}
