import { reject } from '../../support/errors/fail';
import { expectType } from '../component/expect-type';
import { targetOf } from '../component/type-keys';
import type { ComponentType, ComponentValue, NoValue } from '../component/types';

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
export type Term = ComponentType | Modifier;

/** The values that a query passes for its terms: one for each data or `optional` term. */
export type QueryValues<Terms extends readonly unknown[]> = Terms extends readonly [
  infer Head,
  ...infer Tail,
]
  ? Head extends Modifier<'optional', infer Type>
    ? [ComponentValue<Type> | undefined, ...QueryValues<Tail>]
    : Head extends Modifier | NoValue
      ? QueryValues<Tail>
      : [ComponentValue<Head>, ...QueryValues<Tail>]
  : Terms extends readonly []
    ? []
    : unknown[];

/** Matches entities that have none of the types. */
export function not(...types: readonly ComponentType[]): Modifier<'not'> {
  return modifier('not', types);
}

/** Matches entities that have at least one of the types. It gives no value. */
export function anyOf(...types: readonly ComponentType[]): Modifier<'anyOf'> {
  return modifier('anyOf', types);
}

/** Matches every entity, and gives its component or `undefined`. */
export function optional<Type extends ComponentType>(type: Type): Modifier<'optional', Type> {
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
  for (const type of types) {
    expectType(`use ${mode}()`, type);
    if (targetOf(type))
      reject(`use ${mode}()`, type, 'the relation without a target', 'INVALID_TYPE');
  }
  return { mode, types, [MODIFIER]: true } as Modifier<Mode, Type>;
}
