import type { DeepReadonly } from '../../support/values/deep-readonly';
import type { Entity } from '../entity/entity';

declare const VALUE: unique symbol;
declare const NO_VALUE: unique symbol;
declare const ENTRY: unique symbol;
declare const STORE: unique symbol;
declare const RELATION: unique symbol;

/** A symbol-named component: it takes its place on an entity under `name`. */
export interface Component {
  /** The symbol that the component answers to. */
  readonly name: symbol;
}

/** The fields of a symbol-named component, all optional and without `name`. */
export type ComponentProps<T> = Partial<Omit<T, 'name'>>;

/** A component type that was made by a function such as `component` or `tag`. */
export interface Definition<T extends object = object> {
  /** The name in messages and tools. It is not the type's identity. */
  readonly name: string;
  /** Carries the type of the value. It exists in the types alone. */
  readonly [VALUE]: T;
}

/** A component type with data. Add it as it is for the defaults, or call it for other values. */
export interface ComponentDefinition<T extends object, Init = Partial<T>> extends Definition<T> {
  /** Pairs the type with a starting value, ready for `add` or `spawn`. */
  (init?: Init | ReadonlyValue<Init>): ComponentEntry;
}

/** A component type and its starting value, ready for `add` or `spawn`. */
export interface ComponentEntry {
  /** Tells entries from other objects. It exists in the types alone. */
  readonly [ENTRY]: true;
}

/** A component type that queries give no value for. */
export interface NoValue {
  /** Marks such a type. It exists in the types alone. */
  readonly [NO_VALUE]: true;
}

/** A component type without data. Its value on an entity is the tag itself. */
export interface Tag extends Definition<Tag>, NoValue {}

/** Any relation, with or without data. */
export interface AnyRelation<Data extends object = object> extends Definition<Data> {
  /** Tells relations from other definitions. It exists in the types alone. */
  readonly [RELATION]: true;
}

/** What a component may implement to hear when it joins and leaves a world. */
export interface ComponentHooks {
  /** Runs when it is added to an entity in a world, or its entity enters one. */
  onAttach?(entity: Entity): void;
  /** Runs when it is removed or replaced there, or its entity leaves. */
  onDetach?(entity: Entity): void;
}

/** A component type that `eachChunk` passes a store for. */
export interface HasStore<Store> {
  /** Carries the type of the store. It exists in the types alone. */
  readonly [STORE]: Store;
}

/** What a component answers to: a class, a definition or a symbol. */
export type ComponentType<T extends object = object> =
  Definition<T> | (abstract new (...args: never[]) => T) | symbol;

/** The value that an entity holds for a component type. */
export type ComponentValue<Type> =
  Type extends Definition<infer T>
    ? T
    : Type extends abstract new (...args: never[]) => infer T
      ? T
      : Component;

/** The arguments of `add` and `spawn`: any components, but no class that needs arguments. */
export type ComponentInputs<Inputs extends readonly object[]> =
  CheckedInputs<Inputs> | GenericInputs<Inputs>;

/** The conditions of `CheckedInputs` are never settled for a type parameter, so it is judged by this. */
type GenericInputs<Inputs extends readonly object[]> = readonly object[] extends Inputs
  ? object[]
  : Inputs & readonly (NotAClass | (new () => unknown))[];

type NotAClass = object & { readonly prototype?: undefined };

type CheckedInputs<Inputs extends readonly object[]> = {
  -readonly [I in keyof Inputs]: Inputs[I] extends abstract new (...args: never[]) => unknown
    ? Inputs[I] extends new () => unknown
      ? Inputs[I]
      : new () => unknown
    : Inputs[I];
};

/** New values for some fields, or a collection's new contents, or a function that returns them or writes them itself. */
export type Patch<T> =
  Partial<T> | ReadonlyFields<T> | ((current: T) => Partial<T> | ReadonlyFields<T> | void);

/** Some fields, which may be read-only. A conditional type here would leave the updater of a generic `T` untyped. */
export type ReadonlyFields<T> = { readonly [Key in keyof T]?: T[Key] | ReadonlyValue<T[Key]> };

/** A value that is read-only at any depth. Entities and definitions in it stay as they are. */
export type ReadonlyValue<T> = DeepReadonly<T, Entity | Definition>;
