import type { ComponentType, Entity, Query } from '../../../index';
import {
  checkOptionsStrictly,
  fail,
  isObject,
  isPlain,
  nameOf,
  reject,
  type WorldInternals,
} from '../../../internal';
import type { RegisteredType, TypeTable } from '../../codec';

export const OPERATION = 'make patches';

/** What `patches$` sends. */
export interface PatchOptions {
  /** Only its members and the resources are sent, and no link or reference to another entity. */
  readonly query?: Query;
  /**
   * Components and relations that are not sent, on entities or as resources. A class stands for its
   * subclasses too. With `except`, the type is sent on the members of that query alone.
   */
  readonly deny?: readonly (
    ComponentType | { readonly type: ComponentType; readonly except: Query }
  )[];
}

/** What `binaryPatches$` sends. */
export interface BinaryPatchOptions extends PatchOptions {
  /** By the name of a component in the registry: the step that its numbers are rounded to. */
  readonly precision?: Readonly<Record<string, number>>;
}

/** A denied type, and the entities on which it is sent all the same. */
export interface Denial {
  readonly registered: RegisteredType;
  readonly except: Query | undefined;
}

/** Checked options. */
export interface Selection {
  readonly query: Query | undefined;
  readonly denials: readonly Denial[];
  /** Absent if nothing is denied. */
  readonly isDenied: ((registered: RegisteredType, entity: Entity) => boolean) | undefined;
  readonly precisions: ReadonlyMap<RegisteredType, number> | undefined;
}

/** Throws for any mistake in the options, which could send the whole world to someone who may see only a part. */
export function readSelection(
  options: unknown,
  known: readonly (keyof BinaryPatchOptions)[],
  internals: WorldInternals,
  typeTable: TypeTable,
): Selection {
  if (!isObject(options) || !isPlain(options))
    reject(OPERATION, options, 'its options as an object, as in { query }');
  const given: Partial<Record<keyof BinaryPatchOptions, unknown>> = options;
  checkOptionsStrictly(OPERATION, given, known);
  const { query, deny = [], precision } = given;
  if (!Array.isArray(deny)) reject(OPERATION, deny, 'an array of types as deny');
  const denials = deny.flatMap((item) => readDenials(item, internals, typeTable));
  const isDenied = (type: RegisteredType, entity: Entity): boolean =>
    denials.some(({ registered, except }) => registered === type && !except?.has(entity));
  return {
    query: query === undefined ? undefined : expectQuery(query, internals),
    denials,
    isDenied: denials.length > 0 ? isDenied : undefined,
    precisions: precision === undefined ? undefined : readPrecisions(precision, typeTable),
  };
}

function expectQuery(query: unknown, internals: WorldInternals): Query {
  return internals.owns(query) ? query : reject(OPERATION, query, 'a query of the same world');
}

function readDenials(item: unknown, internals: WorldInternals, typeTable: TypeTable): Denial[] {
  const hasException = isObject(item) && isPlain(item) && !typeTable.ofType(item);
  const given: { type?: unknown; except?: unknown } = hasException ? item : { type: item };
  if (hasException) checkOptionsStrictly(OPERATION, given, ['type', 'except']);
  const except = hasException ? expectQuery(given.except, internals) : undefined;
  const denied = typeTable.entries.filter(
    ({ type, sort }) => sort !== 'entity' && (type === given.type || isSubclass(type, given.type)),
  );
  if (denied.length > 0) return denied.map((registered) => ({ registered, except }));
  if (given.type === undefined || given.type === null)
    reject(OPERATION, given.type, 'a component or a relation in deny');
  return fail(
    'INVALID_ARGUMENT',
    OPERATION,
    `deny has ${nameOf(given.type as ComponentType)}, which is no component or relation of the registry`,
    'Pass the types as they were registered',
  );
}

function isSubclass(type: unknown, base: unknown): boolean {
  return typeof base === 'function' && Object.prototype.isPrototypeOf.call(base, type as object);
}

function readPrecisions(precision: unknown, typeTable: TypeTable): Map<RegisteredType, number> {
  if (!isObject(precision) || !isPlain(precision))
    reject(OPERATION, precision, 'an object as precision, as in { Position: 0.01 }');
  const precisions = new Map<RegisteredType, number>();
  for (const [name, step] of Object.entries(precision)) {
    const registered = typeTable.find(name);
    if (!registered || registered.sort === 'relation')
      reject(OPERATION, name, 'the names of registered components in precision');
    if (typeof step !== 'number' || !Number.isFinite(step) || step <= 0)
      reject(OPERATION, step, `a number above 0 as the precision of ${name}`);
    precisions.set(registered, step);
  }
  return precisions;
}
