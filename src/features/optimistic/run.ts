// A function that runs again makes new entities and new component objects. Subscribers know those
// of its last run, so those take the place of the new ones, with the new data.
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import type { Store } from '../../core/storage/store';
import { isObject, isPlain } from '../../support/errors/fail';
import type { Fields } from '../../support/values/fields';
import { dataKeysOf, dataSortOf, hasHiddenState } from '../snapshot/contents';
import { sameData } from '../snapshot/same-data';
import { presentPart } from '../transaction/net-writes';
import { componentsOf } from '../transaction/rules';
import { inOrder, type Operation, type Slot } from './operation';
import { isSameSlot, provides } from './override';
import { perform } from './perform';

type Put = Extract<Operation, { op: 'put' }>;
type SetFields = Extract<Operation, { op: 'set' }>;

/** What one run of a change's function did. */
export interface Run {
  readonly operations: readonly Operation[];
  /** The entities that it spawned, in order, each with the components that it gave them. */
  readonly spawns: ReadonlyMap<Entity, readonly Put[]>;
  /** Ordinary writes to what the change has added. They come and go with the change. */
  readonly laterWrites: readonly Operation[];
}

export const NO_RUN: Run = { operations: [], spawns: /* @__PURE__ */ new Map(), laterWrites: [] };

/** The fields of each component object at the end of the run that made it. */
const firstFields = new WeakMap<object, ReadonlyMap<string, unknown>>();

/** Describes a run while the world shows its result. */
export function runOf(operations: readonly Operation[]): Run {
  const spawns = new Map<Entity, Put[]>();
  for (const { op, entity } of operations) {
    if (op !== 'spawn') continue;
    const puts = componentsOf(entity).map((part): Put => ({ op: 'put', entity, ...part }));
    spawns.set(entity, puts);
  }
  for (const put of [...spawns.values(), operations.filter(isPut)].flat())
    firstFields.set(put.value, fill(put, put.value).fields);
  return { operations, spawns, laterWrites: [] };
}

/** Restates a run with the entities and objects of the `last` run. The world must show the result of `run`. */
export function matchRun(run: Run, last: Run): Run {
  const originals = matchSpawns(run, last);
  const originalOf = <T>(value: T): T => (originals.get(value as Entity) as T) ?? value;
  const restate = (operation: Operation): Operation[] => {
    const entity = originalOf(operation.entity);
    const moved = { ...operation, entity, target: originalOf(operation.target) };
    if (moved.op === 'move') return [{ ...moved, next: originalOf(moved.next) }];
    if (moved.op === 'set') return [restateSet(moved, last, originals)];
    return moved.op === 'put' ? restatePut(moved, last, originals) : [moved];
  };
  // A spawned entity gets all of its components below, however it came by them.
  const isPutOnSpawn = ({ op, entity, target }: Operation): boolean =>
    op === 'put' && !target && run.spawns.has(entity);
  const operations = run.operations.filter((op) => !isPutOnSpawn(op)).flatMap(restate);
  const spawns = new Map<Entity, Put[]>();
  for (const [spawned, puts] of run.spawns) {
    const entity = originalOf(spawned);
    const restated = puts.flatMap(restate);
    const leftovers = componentsOf(entity).filter(({ kind }) => !hasKind(puts, kind));
    for (const { kind } of leftovers) operations.push({ op: 'remove', entity, kind });
    operations.push(...restated);
    spawns.set(entity, restated.filter(isPut));
  }
  return { operations: inOrder(operations), spawns, laterWrites: last.laterWrites };
}

/** The operations in a run's layer that ordinary writes have put there. */
export function laterWritesTo(run: Run, layer: readonly Operation[]): Operation[] {
  const later = layer.filter(
    (operation) =>
      !run.operations.some((own) => isPartOf(operation, own)) &&
      layer.some((older) => provides(older, operation)),
  );
  for (const entity of run.spawns.keys()) {
    const isDestroyed = !layer.some((op) => op.op === 'spawn' && op.entity === entity);
    if (isDestroyed) later.push({ op: 'destroy', entity });
  }
  return later;
}

/** Where the base has got a component that one of the runs added, the run's object goes on holding it. */
export function keepValuesInBase(store: Store, runs: readonly Run[]): void {
  for (const put of runs.flatMap(({ operations }) => operations.filter(isPut))) {
    const present = put.entity.isAlive && presentPart(put.entity, put.kind, put.target);
    if (!present || present.kind !== put.kind || present.value === put.value) continue;
    if (canStandFor(put.value, present.value)) perform(store, [put, fill(put, present.value)]);
  }
}

/** Pairs each spawned entity with the first of the last run's that has the same types of components. */
function matchSpawns(run: Run, last: Run): Map<Entity, Entity> {
  const originals = new Map<Entity, Entity>();
  const candidates = [...last.spawns].filter(([entity]) => !entity.isAlive);
  for (const [entity, puts] of run.spawns) {
    const position = candidates.findIndex(
      ([, old]) => old.length === puts.length && old.every(({ kind }) => hasKind(puts, kind)),
    );
    if (position >= 0) originals.set(entity, candidates.splice(position, 1)[0][0]);
  }
  return originals;
}

function restatePut(put: Put, last: Run, originals: ReadonlyMap<Entity, Entity>): Operation[] {
  if (!put.kind.hasValue && !put.target) return [put];
  const old = lastPutOf(last, put);
  const kept = old && canStandFor(old.value, put.value) ? { ...put, value: old.value } : put;
  if (!canStandFor(kept.value, put.value)) return [put];
  const set = restateSet(fill(kept, put.value), last, originals);
  // A field on which all runs agree is left alone, so that a direct write to it lasts, as a Lifetime's does.
  const first = firstFields.get(kept.value);
  const isAgreed = (key: string, field: unknown): boolean =>
    !!first?.has(key) && sameData(first.get(key), field) && !lastSetOf(last, set, key);
  const fields = new Map([...set.fields].filter(([key, field]) => !isAgreed(key, field)));
  return fields.size > 0 ? [kept, { ...set, fields }] : [kept];
}

/** A field whose data is as in the last run keeps the very object that it had. */
function restateSet(set: SetFields, last: Run, originals: ReadonlyMap<Entity, Entity>): SetFields {
  const fields = new Map<string, unknown>();
  for (const [key, value] of set.fields) {
    const field = originals.size > 0 ? withOriginals(value, originals, new Set()) : value;
    const old = isObject(field) ? lastValueOf(last, set, key) : undefined;
    fields.set(key, sameData(old, field) ? old : field);
  }
  return { ...set, fields };
}

function lastValueOf(last: Run, slot: Slot, key: string): unknown {
  const set = lastSetOf(last, slot, key);
  return set ? set.fields.get(key) : (lastPutOf(last, slot)?.value as Fields | undefined)?.[key];
}

function lastSetOf(last: Run, slot: Slot, key: string): SetFields | undefined {
  return last.operations.find(
    (op): op is SetFields => op.op === 'set' && isSameSlot(op, slot) && op.fields.has(key),
  );
}

function lastPutOf(last: Run, slot: Slot): Put | undefined {
  const puts = [...(last.spawns.get(slot.entity) ?? []), ...last.operations.filter(isPut)];
  return puts.find((put) => isSameSlot(put, slot) && put.kind === slot.kind);
}

/** Replaces the new entities in a field. An array or a plain object that holds one is new too, and is edited. */
function withOriginals(
  value: unknown,
  originals: ReadonlyMap<Entity, Entity>,
  visited: Set<object>,
): unknown {
  if (!isObject(value) || visited.has(value)) return value;
  if (!Array.isArray(value) && !isPlain(value)) return originals.get(value as Entity) ?? value;
  visited.add(value);
  for (const [key, item] of Object.entries(value)) {
    const original = withOriginals(item, originals, visited);
    if (!Object.is(original, item)) Reflect.set(value, key, original);
  }
  return value;
}

/** Whether writing fields can make `old` equal to `value`. */
function canStandFor(old: object, value: object): boolean {
  if (dataSortOf(value) !== 'Fields' || hasHiddenState(value)) return false;
  if (Object.getPrototypeOf(old) !== Object.getPrototypeOf(value)) return false;
  return dataKeysOf(old).every((key) => key in value);
}

/** The operation that gives the object of `put` the fields of `source`. */
function fill({ entity, kind, target, value }: Put, source: object): SetFields {
  const fields = new Map<string, unknown>();
  for (const key of dataKeysOf(source) as string[]) {
    const [old, field] = [(value as Fields)[key], (source as Fields)[key]];
    fields.set(key, sameData(old, field) ? old : field);
  }
  return { op: 'set', entity, kind, target, fields };
}

/** Whether an operation is `whole`, or what ordinary writes have left of it. */
function isPartOf(operation: Operation, whole: Operation): boolean {
  if (operation.op !== whole.op || !isSameSlot(operation, whole)) return false;
  if (operation.op === 'put' && whole.op === 'put') return operation.value === whole.value;
  if (operation.op === 'move' && whole.op === 'move') return operation.next === whole.next;
  if (operation.op !== 'set' || whole.op !== 'set') return true;
  if (operation.items && operation.items !== whole.items) return false;
  return [...operation.fields].every(
    ([key, field]) => whole.fields.has(key) && Object.is(whole.fields.get(key), field),
  );
}

function hasKind(puts: readonly Put[], kind: Kind): boolean {
  return puts.some((put) => put.kind === kind);
}

function isPut(operation: Operation): operation is Put {
  return operation.op === 'put';
}
