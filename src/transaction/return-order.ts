import type { Entity } from '../entity/entity';
import type { Change } from '../record/change';
import { isPassage, type Passage, type Write } from './undo-log';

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
  const runs: Write[][] = [];
  let isOpen = false;
  for (const write of writes) {
    const joins = isPassage(write) ? write.op === 'leave' : !!write.isStray;
    if (joins && isOpen) runs.at(-1)!.push(write);
    else runs.push([write]);
    isOpen = joins;
  }
  // Stray edits go last, so that each is still reverted before its entity returns.
  return runs.flatMap((run) =>
    run.length > 1
      ? [...newestFirst(run.filter(isPassage)), ...run.filter((write) => !isPassage(write))]
      : run,
  );
}

/** A link names the source that followed it as it went, which depends on the order of going. */
function newestFirst(leaves: Passage[]): Passage[] {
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
