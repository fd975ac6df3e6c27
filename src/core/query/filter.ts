import { expectTermType } from '../component/expect-type';
import { definedKind, namesTargets } from '../component/type-keys';
import type { ComponentType } from '../component/types';
import type { Archetype } from '../storage/archetype';
import { isModifier, type Term } from './terms';

/** The terms of a query, sorted by what they ask. */
export class Filter {
  readonly required: readonly ComponentType[];
  /** The types that name a target or a query of targets, in any term. */
  readonly pairs: readonly ComponentType[];
  readonly not: readonly ComponentType[];
  readonly optional: readonly ComponentType[];
  readonly anyOf: readonly (readonly ComponentType[])[];
  /** The types whose values callbacks get, in the order of the terms. */
  readonly values: readonly ComponentType[];
  /** The types that a member may have because the query names them. */
  readonly named: readonly ComponentType[];
  /** The named types whose coming or going changes a member that stays: all but those of `anyOf`. */
  readonly counted: readonly ComponentType[];

  constructor(terms: readonly Term[]) {
    const required = terms.filter((term): term is ComponentType => !isModifier(term));
    for (const type of required) expectTermType('make a query', type);
    const typesOf = (mode: string): (readonly ComponentType[])[] =>
      terms.flatMap((term) => (isModifier(term) && term.mode === mode ? [term.types] : []));

    this.required = compact(required);
    this.not = compact(typesOf('not').flat());
    this.optional = compact(typesOf('optional').flat());
    this.anyOf = compact(typesOf('anyOf'));
    this.values = compact(terms.flatMap(valueTypesOf));
    this.counted = this.optional.length > 0 ? this.required.concat(this.optional) : this.required;
    this.named = this.anyOf.length > 0 ? this.counted.concat(...this.anyOf) : this.counted;
    this.pairs = compact(this.named.concat(this.not).filter(namesTargets));
  }

  /** An archetype knows nothing of targets, so a pair passes as its relation, and excludes nothing. */
  accepts(archetype: Archetype): boolean {
    const has = (type: ComponentType): boolean =>
      archetype.slotOf(definedKind(type)?.type ?? type) >= 0;
    return (
      this.required.every(has) &&
      !this.not.some((type) => has(type) && !namesTargets(type)) &&
      this.anyOf.every((types) => types.some(has)) &&
      archetype.kinds.every(
        (kind) => !kind.hidesFromQueries || this.named.some((type) => kind.matchesType(type)),
      )
    );
  }
}

function valueTypesOf(term: Term): readonly ComponentType[] {
  if (isModifier(term)) return term.mode === 'optional' ? term.types : [];
  return definedKind(term)?.hasValue === false ? [] : [term as ComponentType];
}

const NONE: readonly never[] = [];

/** Copies an array without its spare capacity, which would be most of a filter's memory. */
function compact<T>(items: readonly T[]): readonly T[] {
  return items.length > 0 ? items.slice() : NONE;
}
