import { Disabled, Entity, type ComponentType } from '../../index';
import { checkOptions, fail, isObject, nameOf, reject, statesOf, type Kind } from '../../internal';
import { truncate, type DataCursor } from './data-cursor';
import { RegisteredType } from './registered-type';
import { duringNameOf, duringOptionsOf } from './state-options';
import type { Registry, RegistryOptions, RegistryTypes, TypeOptions } from './types';
import { isFields } from './value-sort';

/**
 * Says which types are stored. The keys are the stored names, so classes can be renamed or
 * minified. A value is a type, or `{ type, …options }`. `Disabled` is always included, and a set of
 * states brings its `During` tags.
 */
export function createRegistry<Types>(
  types: RegistryTypes<Types>,
  options: RegistryOptions = {},
): Registry {
  if (!isFields(types)) reject('create a registry', types, 'an object, as in { Position, Health }');
  checkOptions('create a registry', options, ['retired']);
  const { retired = [] } = options;
  if (!Array.isArray(retired)) reject('create a registry', retired, 'an array of names as retired');
  // Vue's `reactive()` leaves a frozen object alone. A proxy could not reach the #private fields.
  return Object.freeze(new TypeTable(types, retired));
}

/** The type table behind a public `Registry`. Throws unless `registry` came from `createRegistry`. */
export function typeTableOf(operation: string, registry: unknown): TypeTable {
  if (registry instanceof TypeTable) return registry;
  reject(operation, registry, 'a registry from createRegistry');
}

/** Looks up registered types by stored name, type, kind or entity. It is what `createRegistry` returns. */
export class TypeTable implements Registry {
  readonly entries: RegisteredType[] = [];
  /** Holds each name and former name as it was registered, and in lower case. */
  readonly #byName = new Map<string, RegisteredType>();
  readonly #byType = new Map<unknown, RegisteredType>();
  /** The retired names, in lower case. */
  readonly #retired = new Set<string>();

  constructor(types: object, retired: readonly string[]) {
    for (const name of retired) {
      expectName('retire a type', name);
      this.#retired.add(name.toLowerCase()).add(duringNameOf(name).toLowerCase());
    }
    for (const [name, given] of Object.entries(types) as [string, unknown][]) {
      const hasOptions = isObject(given) && 'type' in given && !statesOf(given);
      const options = (hasOptions ? given : { type: given }) as TypeOptions;
      this.#register(name, options);
      const during = statesOf(options.type)?.during;
      if (during) this.#register(duringNameOf(name), duringOptionsOf(options, during));
    }
    if (this.#byType.has(Disabled)) return;
    const conflicting = this.find('Disabled');
    if (conflicting) {
      fail(
        'INVALID_ARGUMENT',
        `register ${conflicting.name}`,
        'the built-in tag Disabled is stored under this name',
        'Choose another name, or register that tag under one',
      );
    }
    this.#register('Disabled', { type: Disabled });
  }

  get names(): readonly string[] {
    return this.entries.map(({ name }) => name);
  }

  typeOf(name: string): ComponentType | undefined {
    return typeof name === 'string' ? this.find(name)?.type : undefined;
  }

  nameOf(type: ComponentType): string | undefined {
    return this.ofType(type)?.name;
  }

  /** The registered type for a stored name, in any letter case. */
  find(name: string): RegisteredType | undefined {
    return this.#byName.get(name) ?? this.#byName.get(name.toLowerCase());
  }

  /** Whether what is stored under a name is to be skipped. */
  isRetired(name: string): boolean {
    return this.#retired.size > 0 && this.#retired.has(name.toLowerCase());
  }

  /** Like `find`, but throws `UNKNOWN_NAME`. */
  require(name: string, cursor: DataCursor): RegisteredType {
    return (
      this.find(name) ??
      cursor.fail(
        'UNKNOWN_NAME',
        `"${truncate(name)}" is not in the registry, which has ${this.names.join(', ')}`,
        'Correct the name, register the type, or list the name in formerNames or retired',
      )
    );
  }

  /** The registered type for exactly this class, definition or symbol. */
  ofType(type: unknown): RegisteredType | undefined {
    return this.#byType.get(type);
  }

  /** The registered type for a part's kind. Nothing if the part is not stored. */
  ofKind(kind: Kind): RegisteredType | undefined {
    return this.#byType.get(kind.slotKey) ?? (kind.symbol && this.#byType.get(kind.type));
  }

  /** The registered class of an entity, or its nearest registered base. Nothing for a plain entity. */
  ofEntity(entity: Entity): RegisteredType | undefined {
    let prototype = Object.getPrototypeOf(entity) as object | null;
    while (prototype && prototype !== Entity.prototype) {
      const registered = this.#byType.get(prototype.constructor);
      if (registered) return registered;
      prototype = Object.getPrototypeOf(prototype) as object | null;
    }
    return undefined;
  }

  #register(name: string, options: TypeOptions): void {
    const operation = `register ${name}`;
    expectName(operation, name);
    if (options.type === Entity)
      reject(operation, Entity, 'a subclass: plain entities are always stored');
    const registered = new RegisteredType(name, options);
    const conflicting = this.find(name) ?? this.#byType.get(registered.type);
    if (conflicting) {
      fail(
        'INVALID_ARGUMENT',
        operation,
        describeConflict(registered, conflicting),
        'Give each type one name of its own',
      );
    }
    this.entries.push(registered);
    this.#byType.set(registered.type, registered);
    for (const each of [name, ...(options.formerNames ?? [])]) this.#addName(each, registered);
  }

  #addName(name: string, registered: RegisteredType): void {
    const operation = `register ${registered.name}`;
    expectName(operation, name);
    const owner = this.find(name) ?? registered;
    if (owner !== registered || this.isRetired(name)) {
      const cause = `the name ${name} ${owner === registered ? 'is retired' : `belongs to ${owner.name}`}`;
      fail('INVALID_ARGUMENT', operation, cause, 'Give each name one meaning');
    }
    this.#byName.set(name, registered).set(name.toLowerCase(), registered);
  }
}

function describeConflict({ name, type }: RegisteredType, conflicting: RegisteredType): string {
  if (conflicting.type === type) return `${nameOf(type)} is already stored as ${conflicting.name}`;
  if (conflicting.name.toLowerCase() === name.toLowerCase())
    return `its name differs from ${conflicting.name} in letter case alone`;
  return `its name is a former name of ${conflicting.name}`;
}

function expectName(operation: string, name: unknown): void {
  if (typeof name !== 'string' || name === '' || name.startsWith('$') || name === '__proto__')
    reject(operation, name, 'a name that is not empty, not __proto__ and does not start with $');
}
