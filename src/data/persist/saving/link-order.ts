import type { AnyRelation, Definition, Entity } from '../../../index';
import { placeSource } from '../../../internal';
import { toComponentInput, type RegisteredType } from '../../codec';

/** A link in the data. A target's sources are in the order of the file, unless indexes say otherwise. */
export interface ListedLink {
  readonly registered: RegisteredType;
  readonly source: Entity;
  readonly target: Entity;
  readonly index?: number;
}

/** The links that share their relation and target with another, in groups. */
function groupsOf<Link extends ListedLink>(links: readonly Link[]): Link[][] {
  const byRelation = new Map<RegisteredType, Map<Entity, Link[]>>();
  const groups: Link[][] = [];
  for (const link of links) {
    const byTarget = byRelation.get(link.registered) ?? new Map<Entity, Link[]>();
    byRelation.set(link.registered, byTarget);
    const group = byTarget.get(link.target);
    if (!group) {
      byTarget.set(link.target, [link]);
      continue;
    }
    group.push(link);
    if (group.length === 2) groups.push(group);
  }
  return groups;
}

/** Gives an index to the links of each target whose sources are not in the order listed. */
export function assignIndexes<Link extends ListedLink>(
  links: readonly Link[],
  assign: (link: Link, index: number) => void,
): void {
  for (const group of groupsOf(links)) {
    const { registered, target } = group[0];
    const bySource = new Map(group.map((link) => [link.source, link]));
    const sources = target
      .sources(registered.type as AnyRelation)
      .filter((each) => bySource.has(each));
    if (sources.every((source, index) => source === group[index].source)) continue;
    sources.forEach((source, index) => assign(bySource.get(source)!, index));
  }
}

/** Puts each target's sources in order: by index, then those without one as listed. */
export function restoreOrder(links: readonly ListedLink[]): void {
  const rank = ({ index }: ListedLink): number => index ?? Number.MAX_SAFE_INTEGER;
  for (const group of groupsOf(links)) {
    const { registered, target } = group[0];
    const pair = toComponentInput(registered, {}, target) as Definition;
    group.sort((a, b) => rank(a) - rank(b));
    // From the back, so that a source which is in its place already is not moved.
    for (let i = group.length - 1; i >= 0; i--)
      placeSource(group[i].source, pair, group[i + 1]?.source);
  }
}
