import type { ComponentType, ComponentValue } from '../../index';

/** A value that `JSON.stringify` and `JSON.parse` leave as it is. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** One entity as plain JSON: its components and links under their stored names. */
export type EntityData = Record<string, Json>;

/** The part of [Standard Schema](https://standardschema.dev) that loading uses. Zod, Valibot and ArkType fit it. */
export interface StandardSchema {
  /** What the standard has every schema carry. */
  readonly '~standard': {
    /** Gives `{ value }` or `{ issues }`. It must not be asynchronous. */
    readonly validate: (value: unknown) => unknown;
  };
}

/** How one type is stored. */
export interface TypeOptions<T extends object = object> {
  /** A component type, a relation, a subclass of `Entity`, or a class that components hold. */
  readonly type: ComponentType<T>;
  /** Names that earlier releases stored the type under. They are read, and never written. */
  readonly formerNames?: readonly string[];
  /** Fields that are not stored. They load as their defaults. */
  readonly omit?: readonly string[];
  /** Makes the blank that stored fields are written to, for a class or a symbol. */
  create?(): T;
  /** Gives what to store in place of the value's fields. It needs `decode`. */
  encode?(value: T): unknown;
  /** Makes a value from what `encode` gave, after migrations and the schema. */
  decode?(data: never): T;
  /** The version of the stored data, from 1, which is the default. */
  readonly version?: number;
  /** Under each version from 2, the function that makes its data from that of the version before. */
  readonly migrations?: Readonly<Record<number, (data: never) => unknown>>;
  /** Checks loaded data, in place of the comparison with the defaults. Its output is what loads. */
  readonly schema?: StandardSchema;
}

/** What `createRegistry` takes: under each stored name, a type alone or with options. */
export type RegistryTypes<Types> = {
  readonly [Name in keyof Types]:
    | (Types[Name] & ComponentType)
    | (Omit<TypeOptions<ComponentValue<Types[Name]> & object>, 'type'> & {
        readonly type: Types[Name] & ComponentType;
      });
};

/** What a registry knows beside its types. */
export interface RegistryOptions {
  /** The names of types that the program has dropped. Loading skips whatever is stored under them. */
  readonly retired?: readonly string[];
}

/** Says which types are stored, and under which names. `createRegistry` makes one. */
export interface Registry {
  /** The stored names. */
  readonly names: readonly string[];
  /** The type that is stored under a name, in any letter case. */
  typeOf(name: string): ComponentType | undefined;
  /** The name that a type is stored under. */
  nameOf(type: ComponentType): string | undefined;
}
