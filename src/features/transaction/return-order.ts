import type { Entity } from '../../core/entity/entity';
import type { Change } from '../../core/changes/change';
import { isEntityWrite, type EntityWrite, type Write } from './undo-log';

/** A source's place among those of one target. The place without a source is the end. */
interface Place {
  readonly source: Entity | undefined;
  previous?: Place;
  next?: Place;
}

/**
 * Rewrites each run of leaves as if the newest entity had left first, so that playing the writes
 * backwards returns the entities in the order that they had.
 */
export function inReturnOrder(writes: readonly Write[]): Write[] {
  // The other writes go last, so that a stray edit is still reverted before its entity returns.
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
    else if (!write.isStray && (write.target || leavers.has(write.entity))) break;
  }
  return start;
}

/** A link names the source that followed it as it went, which depends on the order of going. */
function newestFirst(leaves: EntityWrite[]): EntityWrite[] {
  const places = new Map<string, Place>();
  const placeOf = ({ kind, target }: Change, source: Entity | undefined): Place => {
    const key = `${kind.id}:${target!.id}:${source?.id}`;
    if (!places.has(key)) places.set(key, { source });
    return places.get(key)!;
  };
  for (const link of leaves.flatMap(({ links }) => links).reverse()) {
    const [place, next] = [placeOf(link, link.entity), placeOf(link, link.next)];
    join(next.previous, place);
    join(place, next);
  }
  const unlink = (link: Change): Change => {
    const { previous, next } = placeOf(link, link.entity);
    join(previous, next!);
    return { ...link, next: next!.source };
  };
  return leaves
    .sort((a, b) => b.row - a.row)
    .map((leave) => ({ ...leave, links: leave.links.map(unlink) }));
}

function join(previous: Place | undefined, next: Place): void {
  if (previous) previous.next = next;
  next.previous = previous;
}
