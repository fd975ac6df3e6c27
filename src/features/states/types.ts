import type { Definition, Tag } from '../../core/component/types';

declare const STATE: unique symbol;

/** One state of a set: a tag that takes the place of the set's other states. */
export interface State<Name extends string = string> extends Tag {
  /** Carries the state's name. It exists in the types alone. */
  readonly [STATE]: Name;
}

/** Any set of states, as a component type. Its value on an entity is the present state. */
export type StateSet<Name extends string = string> = Definition<State<Name>>;

/** What `defineStates` returns: the set, with each of its states as a property. */
export type States<Name extends string> = StateSet<Name> & { readonly [Key in Name]: State<Key> };
