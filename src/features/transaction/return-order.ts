import type { Change } from '../../core/changes/change';
import type { Entity } from '../../core/entity/entity';
import { LinkedList, type ListNode } from '../../support/linked-list';
import { isEntityWrite, type EntityWrite, type Write } from './write-log';

interface SourceNode extends ListNode<SourceNode> {
  readonly source: Entity;
}

/** Replays the order of one target's sources, as far as the removed links tell of that order. */
class SourceOrder {
  readonly #list = new LinkedList<SourceNode>();
  readonly #nodes = new Map<Entity, SourceNode>();

  /** Puts `source` before `next`, or last. */
  insert(source: Entity, next: Entity | undefined): void {
    // A source that never left only marks a position. Putting it first changes no other source's follower.
    if (next && !this.#nodes.has(next)) this.#addNode(next, this.#list.first);
    this.#addNode(source, next && this.#nodes.get(next));
  }

  /** Takes out `source`, and returns the source that followed it. */
  remove(source: Entity): Entity | undefined {
    const node = this.#nodes.get(source)!;
    const follower = node.next?.source;
    this.#list.remove(node);
    return follower;
  }

  #addNode(source: Entity, before: SourceNode | undefined): void {
    const node: SourceNode = { source, previous: undefined, next: undefined };
    this.#nodes.set(source, node);
    this.#list.insertBefore(node, before);
  }
}

/**
 * Rewrites each run of leaves as if the newest entity had left first, so that playing the writes
 * backwards returns the entities in the order that they had.
 */
export function inReturnOrder(writes: readonly Write[]): Write[] {
  // The other writes go last, so an edit to a removed entity is reverted before the entity returns.
  return splitIntoRuns(writes).flatMap((run) =>
    run.length > 1
      ? [...newestFirst(run.filter(isEntityWrite)), ...run.filter((write) => !isEntityWrite(write))]
      : run,
  );
}

/**
 * A run goes from one leave to another. Between the two it may hold writes to the components of
 * entities that stay, because those have the same result if all of the leaves come first.
 */
function splitIntoRuns(writes: readonly Write[]): Write[][] {
  const runs: Write[][] = [];
  for (let end = writes.length; end > 0;) {
    const start = startOfRun(writes, end - 1);
    runs.push(writes.slice(start, end));
    end = start;
  }
  return runs.reverse();
}

function startOfRun(writes: readonly Write[], last: number): number {
  if (writes[last].op !== 'leave') return last;
  const leavers = new Set<Entity>();
  let start = last;
  for (let at = last; at >= 0; at--) {
    const write = writes[at];
    if (write.op === 'leave') {
      leavers.add(write.entity);
      start = at;
    } else if (isEntityWrite(write)) break;
    else if (!write.isAfterRemoval && (write.target || leavers.has(write.entity))) break;
  }
  return start;
}

/**
 * Sorts leaves from the newest entity to the oldest. Each removed link names the source that followed
 * it, which depends on the order of leaving, so the links are put back and removed in the new order.
 */
function newestFirst(leaves: EntityWrite[]): EntityWrite[] {
  const orders = new Map<string, SourceOrder>();
  const orderOf = ({ kind, target }: Change): SourceOrder => {
    const key = `${kind.id}:${target!.id}`;
    if (!orders.has(key)) orders.set(key, new SourceOrder());
    return orders.get(key)!;
  };
  const removedLinks = leaves.flatMap(({ links }) => links);
  for (const link of removedLinks.reverse()) orderOf(link).insert(link.entity, link.next);
  const removeAgain = (link: Change): Change => ({
    ...link,
    next: orderOf(link).remove(link.entity),
  });
  return leaves
    .sort((a, b) => b.row - a.row)
    .map((leave) => ({ ...leave, links: leave.links.map(removeAgain) }));
}
