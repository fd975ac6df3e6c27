import { reject } from '../../support/errors/fail';
import { expectTermType } from '../component/expect-type';
import type { ComponentType, ComponentValue, NoValue } from '../component/types';

declare const LINK_DATA: unique symbol;

/** A relation with a query as its target, as in `ChildOf(world.query(Boss))`. It is no component. */
export interface RelationTerm<Data extends object = object> {
  /** Carries the type of a link's data. It exists in the types alone. */
  readonly [LINK_DATA]: Data;
}

/** A term that says more than "has this": what `not`, `anyOf` and `optional` return. */
export interface Modifier<
  Mode extends string = 'not' | 'anyOf' | 'optional',
  Type = ComponentType,
> {
  /** The function that made it. */
  readonly mode: Mode;
  /** The types that it is about. */
  readonly types: readonly Type[];
}

/** One condition of a query. */
export type Term =
  | ComponentType
  | RelationTerm
  | Modifier<'not' | 'anyOf' | 'optional', ComponentType | RelationTerm>;

/** The values that a query passes for its terms: one for each data or `optional` term. */
export type QueryValues<Terms extends readonly unknown[]> = Terms extends readonly [
  infer Head,
  ...infer Tail,
]
  ? Head extends Modifier<'optional', infer Type>
    ? [
        Type extends RelationTerm<infer Data> ? Data | undefined : ComponentValue<Type> | undefined,
        ...QueryValues<Tail>,
      ]
    : Head extends Modifier | NoValue
      ? QueryValues<Tail>
      : [Head extends RelationTerm<infer Data> ? Data : ComponentValue<Head>, ...QueryValues<Tail>]
  : Terms extends readonly []
    ? []
    : unknown[];

/** Matches entities that have none of the types. */
export function not(...types: readonly (ComponentType | RelationTerm)[]): Modifier<'not'> {
  return modifier('not', types as readonly ComponentType[]);
}

/** Matches entities that have at least one of the types. It gives no value. */
export function anyOf(...types: readonly (ComponentType | RelationTerm)[]): Modifier<'anyOf'> {
  return modifier('anyOf', types as readonly ComponentType[]);
}

/** Matches every entity, and gives its component or `undefined`. */
export function optional<Type extends ComponentType | RelationTerm>(
  type: Type,
): Modifier<'optional', Type> {
  return modifier('optional', [type]);
}

const MODIFIER = Symbol('modifier');

export function isModifier(term: unknown): term is Modifier {
  return (term as { [MODIFIER]?: true } | null | undefined)?.[MODIFIER] === true;
}

function modifier<Mode extends string, Type>(
  mode: Mode,
  types: readonly Type[],
): Modifier<Mode, Type> {
  if (types.length === 0) reject(`use ${mode}()`, undefined, 'a component type', 'INVALID_TYPE');
  for (const type of types) expectTermType(`use ${mode}()`, type);
  return { mode, types, [MODIFIER]: true } as Modifier<Mode, Type>;
}
