import { definedKind } from '../component/kind';
import type { ComponentType } from '../component/types';
import type { Shape } from '../storage/shape';
import { isModifier, type Term } from './terms';

/** The terms of a query, sorted by what they ask. */
export class Filter {
  readonly required: ComponentType[] = [];
  readonly not: ComponentType[] = [];
  readonly optional: ComponentType[] = [];
  readonly anyOf: (readonly ComponentType[])[] = [];
  /** The types whose values callbacks get, in the order of the terms. */
  readonly values: ComponentType[] = [];

  constructor(terms: readonly Term[]) {
    for (const term of terms) {
      if (!isModifier(term)) {
        this.required.push(term);
        if (definedKind(term)?.hasValue !== false) this.values.push(term);
      } else if (term.mode === 'anyOf') {
        this.anyOf.push(term.types);
      } else {
        this[term.mode].push(...term.types);
        if (term.mode === 'optional') this.values.push(...term.types);
      }
    }
  }

  accepts(shape: Shape): boolean {
    const has = (type: ComponentType): boolean => shape.slotOf(type) >= 0;
    return (
      this.required.every(has) &&
      !this.not.some(has) &&
      this.anyOf.every((types) => types.some(has))
    );
  }
}
