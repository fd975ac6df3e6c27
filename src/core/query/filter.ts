import { expectType } from '../component/expect-type';
import { definedKind, targetOf } from '../component/type-keys';
import type { ComponentType } from '../component/types';
import type { Archetype } from '../storage/archetype';
import { isModifier, type Term } from './terms';

/** The terms of a query, sorted by what they ask. */
export class Filter {
  readonly required: ComponentType[] = [];
  /** The required types that name a target. */
  readonly pairs: ComponentType[] = [];
  readonly not: ComponentType[] = [];
  readonly optional: ComponentType[] = [];
  readonly anyOf: (readonly ComponentType[])[] = [];
  /** The types whose values callbacks get, in the order of the terms. */
  readonly values: ComponentType[] = [];
  /** The types that a member may have because the query names them. */
  readonly named: readonly ComponentType[];
  /** The named types whose coming or going changes a member that stays: all but those of `anyOf`. */
  readonly counted: readonly ComponentType[];

  constructor(terms: readonly Term[]) {
    for (const term of terms) {
      if (!isModifier(term)) {
        expectType('make a query', term);
        this.required.push(term);
        if (targetOf(term)) this.pairs.push(term);
        if (definedKind(term)?.hasValue !== false) this.values.push(term);
      } else if (term.mode === 'anyOf') {
        this.anyOf.push(term.types);
      } else {
        this[term.mode].push(...term.types);
        if (term.mode === 'optional') this.values.push(...term.types);
      }
    }
    this.counted = this.required.concat(this.optional);
    this.named = this.counted.concat(...this.anyOf);
  }

  /** An archetype knows nothing of targets, so a pair passes as its relation. */
  accepts(archetype: Archetype): boolean {
    const has = (type: ComponentType): boolean =>
      archetype.slotOf(definedKind(type)?.type ?? type) >= 0;
    return (
      this.required.every(has) &&
      !this.not.some(has) &&
      this.anyOf.every((types) => types.some(has)) &&
      archetype.kinds.every(
        ({ hidesFromQueries: hides, type }) => !hides || this.named.includes(type),
      )
    );
  }
}
