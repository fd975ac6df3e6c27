import { define, valueFactoryOf } from '../../core/component/definition';
import { definedKind } from '../../core/component/type-keys';
import type {
  AnyRelation,
  ComponentType,
  Definition,
  NoValue,
  ReadonlyValue,
} from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { Query } from '../../core/query/query';
import type { RelationTerm } from '../../core/query/terms';
import { expectEntity } from '../../core/write/entities';
import { isObject, reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { RelationKind } from './relation-kind';
import { termFor } from './relation-query-term';

/** The rules that a relation's links follow. */
export interface RelationOptions {
  /** A source has one target at most: a new link replaces the old. */
  readonly exclusive?: boolean;
  /** Which end goes too when the other is removed: a target's `'sources'`, or a source's `'targets'`. */
  readonly cascade?: 'sources' | 'targets';
  /** A link that would close a cycle is refused. */
  readonly acyclic?: boolean;
  /** A source counts as `Disabled` while any of its targets does, to any depth. */
  readonly inheritDisabled?: boolean;
}

/** A relation whose links carry no data. As a type or term, it stands for a link to any target. */
export interface Relation extends AnyRelation, NoValue {
  /** A query term that matches a link to any member of `targets`. */
  (targets: Query): RelationTerm & NoValue;
  /** The link to one target: a component to add, and a type or term for that link alone. */
  (target: Entity): Definition & NoValue;
}

/** A relation with data on each link. As a type or term, its value is the data of the first link. */
export interface DataRelation<Data extends object, Init = Partial<Data>> extends AnyRelation<Data> {
  /** A query term that matches a link to any member of `targets`. Its value is the first such link's data. */
  (targets: Query): RelationTerm<Data>;
  /** The link to one target: a component to add, and a type or term whose value is that link's data. */
  (target: Entity, init?: Init | ReadonlyValue<Init>): Definition<Data>;
}

/** Defines a relation whose links each get their data from a factory. */
export function relation<Data extends object>(
  name: string,
  options: RelationOptions & { readonly data: () => Data },
): DataRelation<Data, Data>;
/** Defines a relation whose links each get a deep copy of `data`. */
export function relation<Data extends object>(
  name: string,
  options: RelationOptions & { readonly data: Data },
): DataRelation<Data>;
/** Defines a kind of link between entities, as in `child.add(ChildOf(parent))`. */
export function relation(name: string, options?: RelationOptions): Relation;
export function relation(
  name: string,
  options: RelationOptions & { readonly data?: object } = {},
): unknown {
  checkOptions(`define ${name}`, options, [
    'exclusive',
    'cascade',
    'acyclic',
    'inheritDisabled',
    'data',
  ]);
  const { exclusive, acyclic, cascade, inheritDisabled, data } = options;
  if (cascade !== undefined && cascade !== 'sources' && cascade !== 'targets') {
    reject(`define ${name}`, cascade, "'sources' or 'targets' as cascade");
  }
  const makeData = data === undefined ? undefined : valueFactoryOf(name, data);
  const operation = `make a ${name} link`;
  const definition = (target: Entity | Query, init?: object): unknown => {
    if (target instanceof Query) {
      if (init !== undefined)
        reject(`make a ${name} term`, init, 'only a query: a term has no data');
      return termFor(kind, target);
    }
    expectEntity(operation, target);
    if (init !== undefined && !(makeData && isObject(init))) {
      reject(operation, init, makeData ? 'its data as an object' : 'only a target: it has no data');
    }
    return kind.pair(target, init);
  };
  const rules = { exclusive, acyclic, cascade, inheritDisabled };
  define(name, definition, (type) => new RelationKind(type as ComponentType, rules, makeData));
  const kind = definedKind(definition) as RelationKind;
  return definition;
}

/** The kind of a relation. Throws for anything else. */
export function relationKind(operation: string, type: unknown): RelationKind {
  const kind = definedKind(type);
  if (kind instanceof RelationKind && kind.type === type) return kind;
  reject(operation, type, 'a relation', 'INVALID_TYPE');
}
