import { addListener, type RemoveListener } from '../../support/listeners';
import type { Change } from '../changes/change';
import { NetChange } from '../changes/net-change';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import type { MemberList } from '../storage/member-list';
import { listenToQueriedComponents, type QuerySource } from './source';

/** How a query differs from what it was. An entity is in one of the lists at most. */
export interface QueryChanges {
  /** The members that were not members. */
  readonly added: readonly Entity[];
  /** The former members. */
  readonly removed: readonly Entity[];
  /** The members, then and now, with a queried component that differs. */
  readonly changed: readonly Entity[];
}

/** What has happened to an entity that was a member at the last `take`. */
interface Past {
  hasLeft: boolean;
  /** By the place of the component. */
  readonly drifts: Map<unknown, NetChange>;
}

/** Folds all that happens to a query into the net change since it was last taken. */
export class NetChanges {
  readonly teardowns: RemoveListener[];
  readonly #members: MemberList;
  /** Each with its turn, by which one that a rollback puts back finds its place. */
  readonly #added = new Map<Entity, number>();
  readonly #pasts = new Map<Entity, Past>();
  #turn = 0;
  #isSorted = true;
  /** When it was last taken. One that is taken inside a transaction does hear of its reversal. */
  #taken: { readonly epoch: number };

  /** `touched` is called whenever the net change may have grown. `only` those types count as changed. */
  constructor(source: QuerySource, touched?: () => void, only?: readonly ComponentType[]) {
    const members = (this.#members = source.members);
    this.#taken = { epoch: members.queue.epoch };
    for (const entity of members.entities) this.#added.set(entity, this.#turn++);
    this.teardowns = [
      addListener(members.enterListeners, (entity) => {
        this.#save(entity);
        if (!this.#pasts.has(entity)) this.#added.set(entity, this.#turn++);
        touched?.();
      }),
      addListener(members.leaveListeners, (entity) => {
        this.#save(entity);
        if (!this.#added.delete(entity)) this.#pastOf(entity).hasLeft = true;
        touched?.();
      }),
      listenToQueriedComponents(
        source,
        (change, counts) => this.#note(change, counts) && touched?.(),
        only,
      ),
    ];
  }

  /** The net change since the last call; at the first, the members count as added. */
  take(): QueryChanges {
    const added = [...this.#added.keys()];
    if (!this.#isSorted) added.sort((a, b) => this.#added.get(a)! - this.#added.get(b)!);
    const removed: Entity[] = [];
    const changed: Entity[] = [];
    for (const [entity, { drifts }] of this.#pasts) {
      if (!this.#members.has(entity)) removed.push(entity);
      else if ([...drifts.values()].some((drift) => drift.differs)) changed.push(entity);
    }
    this.#added.clear();
    this.#pasts.clear();
    this.#turn = 0;
    this.#isSorted = true;
    this.#taken = { epoch: this.#members.queue.epoch };
    return { added, removed, changed };
  }

  #note(change: Change, counts: boolean): boolean {
    const { entity, kind, target } = change;
    const place = target ? `${kind.id}:${target.id}` : kind.slotKey;
    const past = this.#pasts.get(entity);
    const wasMember = past || (this.#members.has(entity) && !this.#added.has(entity));
    if (!wasMember || !(counts || past?.hasLeft || past?.drifts.has(place))) return false;
    this.#save(entity, place);
    const { drifts } = past ?? this.#pastOf(entity);
    if (!drifts.has(place)) drifts.set(place, new NetChange(change));
    drifts.get(place)!.note(change);
    return true;
  }

  /** Lets a transaction that fails put back what is known of an entity, and of one of its places. */
  #save(entity: Entity, place?: unknown): void {
    const { rollback } = this.#members.queue;
    if (!rollback) return;
    const taken = this.#taken;
    const turn = this.#added.get(entity);
    const past = this.#pasts.get(entity);
    const hadLeft = !!past?.hasLeft;
    const rewind = past?.drifts.get(place)?.mark();
    rollback.onRollback(taken, () => {
      if (taken !== this.#taken) return;
      if (turn === undefined) this.#added.delete(entity);
      else this.#added.set(entity, turn);
      this.#isSorted = false;
      if (!past) return void this.#pasts.delete(entity);
      this.#pasts.set(entity, past);
      past.hasLeft = hadLeft;
      if (rewind) rewind();
      else past.drifts.delete(place);
    });
  }

  #pastOf(entity: Entity): Past {
    let past = this.#pasts.get(entity);
    if (!past) this.#pasts.set(entity, (past = { hasLeft: false, drifts: new Map() }));
    return past;
  }
}
