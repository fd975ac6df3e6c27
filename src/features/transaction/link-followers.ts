// A removed link names the source that followed it, and a reversal puts it back before that source.
// Net writes are in another order than their log, so each removal needs its follower worked out again.
import type { Change } from '../../core/changes/change';
import type { Entity } from '../../core/entity/entity';
import { isEntityWrite, type Write } from './write-log';

/** Stands for the end of a list of sources. */
type Follower = Entity | undefined;

/** Which source followed each removed link of one target, as a log is played backwards. */
class OldOrder {
  readonly followers = new Map<Entity, Follower>();
  readonly #leaders = new Map<Follower, Entity>();

  putBack({ entity, next }: Change): void {
    const leader = this.#leaders.get(next);
    if (leader && leader !== entity) this.#join(leader, entity);
    this.#join(entity, next);
  }

  takeOut({ entity, next }: Change): void {
    let follower = this.followers.has(entity) ? this.followers.get(entity) : next;
    if (this.#leaders.get(follower) === entity) this.#leaders.delete(follower);
    this.followers.delete(entity);
    const leader = this.#leaders.get(entity);
    if (!leader) return;
    this.#leaders.delete(entity);
    // Links that have been put back since may stand before the follower that was recorded.
    while (this.#leaders.has(follower)) follower = this.#leaders.get(follower);
    this.#join(leader, follower);
  }

  #join(leader: Entity, follower: Follower): void {
    this.followers.set(leader, follower);
    this.#leaders.set(follower, leader);
  }
}

/** Gives the link that a net write removes the follower that it had before `log`. */
export function oldFollowersIn(log: readonly Write[]): (link: Change) => Follower {
  const orders = new Map<string, OldOrder>();
  for (const link of log.flatMap(linksIn).reverse()) {
    const order = orders.get(listOf(link)) ?? new OldOrder();
    orders.set(listOf(link), order);
    if (link.op === 'remove') order.putBack(link);
    else if (link.op === 'add') order.takeOut(link);
  }
  return (link) => {
    const followers = orders.get(listOf(link))?.followers;
    return followers?.has(link.entity) ? followers.get(link.entity) : link.next;
  };
}

/** Makes each removal name the nearest of its followers that the writes before it have left. */
export function withFollowers(writes: Write[], followerOf: (link: Change) => Follower): Write[] {
  const removedByList = new Map<string, Map<Entity, Follower>>();
  const update = (link: Change): Change => {
    if (!link.target || link.op !== 'remove') return link;
    const removed = removedByList.get(listOf(link)) ?? new Map<Entity, Follower>();
    removedByList.set(listOf(link), removed);
    let next = followerOf(link);
    while (next && removed.has(next)) next = removed.get(next);
    removed.set(link.entity, next === link.entity ? undefined : next);
    return { ...link, next };
  };
  return writes.map((write) =>
    isEntityWrite(write) ? { ...write, links: write.links.map(update) } : update(write),
  );
}

function linksIn(write: Write): Change[] {
  if (isEntityWrite(write)) return write.links;
  return write.target ? [write] : [];
}

function listOf({ kind, target }: Change): string {
  return `${kind.id} ${target!.id}`;
}
