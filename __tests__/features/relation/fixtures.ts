import { linkAdded$, linkChanged$, linkRemoved$, relation } from 'rx-world';
import type { AnyRelation, LinkEvent, World } from 'rx-world';
import { nameOf, record, spawn } from '../../helpers';

export const Likes = relation('Likes');
export const Owes = relation('Owes', { data: { amount: 0 } });
export const Aims = relation('Aims', { exclusive: true });
export const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources', acyclic: true });

/** Spawns one entity for each letter, named by it. */
export const cast = (world: World, letters: string) =>
  [...letters].map((letter) => spawn(world, letter));

/** Logs `+a>b` when `a` links to `b`, `-a>b` when that link goes and `~a>b` when it changes. */
export function watchLinks(world: World, type: AnyRelation, log: unknown[] = []): unknown[] {
  const marked = (mark: string) => (link: LinkEvent<object>) =>
    `${mark}${nameOf(link.source)}>${nameOf(link.target)}`;
  record(linkAdded$(world, type), marked('+'), log);
  record(linkRemoved$(world, type), marked('-'), log);
  return record(linkChanged$(world, type), marked('~'), log);
}

/** The names of entities, run together. */
export const word = (entities: Iterable<Parameters<typeof nameOf>[0]>): string =>
  Array.from(entities, nameOf).join('');
