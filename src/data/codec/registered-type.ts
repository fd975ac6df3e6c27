import { Entity, type ComponentType } from '../../index';
import {
  checkOptionsStrictly,
  expectFunction,
  fail,
  nameOf,
  partsOf,
  reject,
  sortOf,
  statesOf,
  warnIfPromise,
  type Sort,
} from '../../internal';
import { inferSchema, type InferredSchema } from './inferred-schema';
import { withStateCodec } from './state-options';
import type { TypeOptions } from './types';

type Class = new () => object;
type Callable = (first?: object, second?: object) => object;

/** What was learnt by making one default value of a type. */
interface Defaults {
  readonly inferred: InferredSchema | undefined;
  readonly isConstructed: boolean;
}

/** One registered type: its name, its options, and how to make a default value of it. */
export class RegisteredType {
  readonly type: ComponentType;
  readonly options: TypeOptions;
  /** How the type was defined; `entity` for a subclass of `Entity`. */
  readonly sort: Sort | 'entity';
  /** The same as `sort`, but for a relation: the sort of its links' data, or `tag` if they have none. */
  readonly valueSort: Exclude<Sort, 'relation'> | 'entity';
  readonly version: number;
  readonly omit: ReadonlySet<string> | undefined;
  /** The fields of a packed component that hold whole numbers. */
  readonly integers: ReturnType<typeof sortOf>['integers'];
  #defaults: Defaults | undefined;
  #isExclusive: boolean | undefined;

  constructor(
    readonly name: string,
    options: TypeOptions,
  ) {
    const { type, version = 1, omit } = options;
    const { sort, data, integers } = sortOf(`register ${name}`, type);
    const isSubclass = sort === 'class' && (type as Class).prototype instanceof Entity;
    const set = statesOf(type);
    if (set && set.type !== type) {
      const remedy = `Register the whole set, ${nameOf(set.type)}`;
      fail('INVALID_ARGUMENT', `register ${name}`, `${nameOf(type)} is one state of a set`, remedy);
    }
    this.options = set ? withStateCodec(name, options, set.states) : options;
    this.type = type;
    this.sort = isSubclass ? 'entity' : sort;
    this.valueSort = this.sort === 'relation' ? (data ?? 'tag') : this.sort;
    this.version = version;
    this.integers = integers;
    this.#checkOptions();
    this.omit = isSubclass ? new Set(['id', ...(omit ?? [])]) : omit && new Set(omit);
  }

  /** The schema of the type's default value. It is inferred at first use, since that runs users' code. */
  get inferred(): InferredSchema | undefined {
    return this.#inspectDefaults().inferred;
  }

  /** As `inferred`, but nothing for a type with `decode`, whose stored data is not its fields. */
  get inferredForData(): InferredSchema | undefined {
    return this.options.decode ? undefined : this.inferred;
  }

  /** Whether `blank` runs a constructor or a factory, rather than bypassing a constructor that throws. */
  get isConstructed(): boolean {
    return this.#inspectDefaults().isConstructed;
  }

  /** For a relation, whether a source has one target at most. */
  get isExclusive(): boolean {
    if (this.#isExclusive === undefined) {
      const linkTo = this.type as unknown as Callable;
      const source = new Entity().add(linkTo(new Entity()), linkTo(new Entity()));
      this.#isExclusive = partsOf(source).length === 1;
    }
    return this.#isExclusive;
  }

  /** A new value with the defaults. */
  blank(): object {
    if (this.isConstructed) return this.#construct();
    if (this.sort === 'entity') return Reflect.construct(Entity, [], this.type as Class) as Entity;
    return this.sort === 'class'
      ? (Object.create((this.type as Class).prototype as object) as object)
      : {};
  }

  #inspectDefaults(): Defaults {
    if (!this.#defaults) {
      const inferred = inferSchema(() => this.#construct());
      this.#defaults = { inferred, isConstructed: !!inferred || !!this.options.create };
    }
    return this.#defaults;
  }

  #construct(): object {
    const { type, sort, options } = this;
    if (options.create)
      return warnIfPromise(options.create(), `The create function of ${this.name}`);
    if (sort === 'class' || sort === 'entity') return new (type as Class)();
    if (sort === 'symbol') return { name: type };
    const input =
      sort === 'relation' ? (type as unknown as Callable)(new Entity()) : (type as object);
    return new Entity().add(input).require(type);
  }

  #checkOptions(): void {
    const { name, version, sort } = this;
    const operation = `register ${name}`;
    const options = this.options as Partial<Record<keyof TypeOptions, unknown>>;
    const { omit, schema, migrations, formerNames } = this.options;
    checkOptionsStrictly(operation, options, OPTIONS);
    if (!Number.isSafeInteger(version) || version < 1)
      reject(operation, version, 'a whole number from 1 as its version');
    if (omit !== undefined && !Array.isArray(omit))
      reject(operation, omit, 'an array of field names as omit');
    if (formerNames !== undefined && !Array.isArray(formerNames))
      reject(operation, formerNames, 'an array of names as formerNames');
    if (schema !== undefined && typeof schema?.['~standard']?.validate !== 'function')
      reject(operation, schema, 'a Standard Schema');
    if (options.encode !== undefined || options.decode !== undefined) {
      if (typeof options.encode !== 'function' || typeof options.decode !== 'function')
        fail('INVALID_ARGUMENT', operation, 'encode and decode go together', 'Pass both functions');
      if (sort === 'entity')
        fail('INVALID_ARGUMENT', operation, 'an entity takes no encode', 'Use omit and create');
    }
    if (options.create !== undefined) {
      expectFunction(operation, options.create);
      if (sort !== 'class' && sort !== 'symbol' && sort !== 'entity')
        fail('INVALID_ARGUMENT', operation, 'it makes its own values', 'Leave out create');
    }
    for (const [step, migrate] of Object.entries(migrations ?? {})) {
      expectFunction(operation, migrate);
      if (Number(step) >= 2 && Number(step) <= version) continue;
      fail(
        'INVALID_ARGUMENT',
        operation,
        `it is at version ${version} and has a migration to ${step}`,
        'Put each migration under the version that it leads to, from 2',
      );
    }
  }
}

const OPTIONS: readonly (keyof TypeOptions)[] = [
  'type',
  'omit',
  'create',
  'encode',
  'decode',
  'version',
  'migrations',
  'schema',
  'formerNames',
];
