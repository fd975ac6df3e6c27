import type { Entity } from 'rx-world';
import type { Kind, TypeName, Value } from './kinds';
import type { Link } from './links';

/** One component instance, as the model knows it. */
export interface Cell {
  readonly kind: Kind;
  n: number;
  /** How often `changed` has announced it. */
  announced: number;
  /** The live object. Where the store makes it, it is learnt just after the write. */
  value?: Value;
}

export type Places = ReadonlyMap<TypeName, Cell>;

/** Every component that answers to a type, in order of adding. */
export const answering = (places: Places, type: TypeName): Cell[] =>
  [...places.values()].filter((cell) => cell.kind.answers.includes(type));

/** The component that `get` gives: the exact type, else the first added. */
export const resolve = (places: Places, type: TypeName): Cell | undefined =>
  places.get(type) ?? answering(places, type)[0];

export class NaiveEntity {
  real!: Entity;
  alive = false;
  hasLeft = false;
  /** Whether it was written to after leaving the world, and before any return. */
  isWrittenOutside = false;
  /** In order of linking. Replaced, never edited. */
  links: readonly Link[] = [];
  readonly places = new Map<TypeName, Cell>();

  constructor(readonly label: string) {}

  get(type: TypeName): Cell | undefined {
    return resolve(this.places, type);
  }
}
