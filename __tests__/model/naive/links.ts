import { relation, type DataRelation, type RelationOptions } from 'rx-world';
import type { Cell, NaiveEntity } from './entity';
import type { Value } from './kinds';

const rules = {
  Likes: {},
  Owes: { data: { n: 0 } },
  ChildOf: { exclusive: true, cascade: 'sources', acyclic: true },
  Holds: { cascade: 'targets', data: { n: 0 } },
  Aims: { exclusive: true, data: { n: 0 } },
  Needs: { cascade: 'sources' },
  After: { acyclic: true },
} as const;

export type RelationName = keyof typeof rules;
export const relationNames = Object.keys(rules) as RelationName[];
export const rulesOf = (name: RelationName): RelationOptions & { data?: Value } => rules[name];

/** The real relations. All of them pass for one with data. */
export const relations = Object.fromEntries(
  relationNames.map((name) => [name, relation(name, rulesOf(name))]),
) as unknown as Record<RelationName, DataRelation<Value>>;

export interface Link {
  readonly name: RelationName;
  readonly source: NaiveEntity;
  readonly target: NaiveEntity;
  /** Its data, if the relation has any. */
  readonly cell?: Cell;
  /** Its place among the target's sources: lower comes first. */
  readonly rank: number;
}

/** A query's term for a link to one target, or to any. */
export interface LinkTerm {
  readonly name: RelationName;
  readonly target?: NaiveEntity;
}

export const linkType = ({ name, target }: LinkTerm) =>
  target ? relations[name](target.real) : relations[name];

export const fitting = (links: readonly Link[], { name, target }: LinkTerm): Link[] =>
  links.filter((link) => link.name === name && link.target === (target ?? link.target));

export const targetsOf = (source: NaiveEntity, name: RelationName): NaiveEntity[] =>
  fitting(source.links, { name }).map(({ target }) => target);

export const linksTo = (entities: readonly NaiveEntity[], term: LinkTerm): Link[] =>
  entities.flatMap(({ links }) => fitting(links, term)).sort((a, b) => a.rank - b.rank);

export const sourcesOf = (entities: readonly NaiveEntity[], term: LinkTerm): NaiveEntity[] =>
  linksTo(entities, term).map(({ source }) => source);

/** The entities that `next` leads to from `start`, with those. */
export function closure(
  start: readonly NaiveEntity[],
  next: (entity: NaiveEntity) => NaiveEntity[],
): Set<NaiveEntity> {
  const found = new Set(start);
  for (const entity of found) for (const other of next(entity)) found.add(other);
  return found;
}
