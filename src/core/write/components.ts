// Every write has five stages: check, change the data, update the queries, publish the changes to
// listeners, and deliver to subscribers. `addComponent` shows them most plainly.
import { isObject, reject } from '../../support/errors/fail';
import { tagOf } from '../../support/values/built-ins';
import { toWritable } from '../../support/values/to-writable';
import { expectType } from '../component/expect-type';
import type { Kind, Part } from '../component/kind';
import { instantiate, kindOf } from '../component/kind-of';
import { targetOf } from '../component/type-keys';
import type { ComponentHooks, ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import type { Edge } from '../storage/archetype';
import { archetypeOf, findSlot, isEntity } from '../storage/entity-data';
import { reserveSlots } from '../storage/slots';
import { checkParts, prepare } from './guards';
import { updateQueries } from './update-queries';

/** Adds one component. It is the common case of `addComponents`, and needs no lists. */
export function addComponent(entity: Entity, input: object): void {
  const { kind, value } = resolve(entity, input);
  addValue(entity, kind, value);
}

/** Adds a value that `kind` has made, in place of any that the entity has. */
export function addValue(entity: Entity, kind: Kind, value: object): void {
  const from = archetypeOf(entity);
  const { store } = from;
  store.expectWritable(entity);
  prepare(store, kind.checkAdd(store, entity, value));
  const edge = kind.add(entity, value);
  updateQueries(entity, from, edge);
  store.changes.publish();
  store.queue.afterWrite(kind);
}

/** Adds components in one step. Nothing is added unless all of them can be. */
export function addComponents(entity: Entity, inputs: readonly object[]): void {
  const parts = inputs.map((input) => resolve(entity, input)).filter(isNotOverruled);
  const from = archetypeOf(entity);
  const { store } = from;
  store.expectWritable(entity);
  checkParts(store, entity, parts);
  reserveSlots(entity, parts.length);
  for (const { kind, value } of parts) kind.add(entity, value);
  updateQueries(entity, from);
  store.changes.publish();
  store.queue.afterWrite(parts.map(({ kind }) => kind));
}

/** Gives components to an entity so new that nothing can know of it, which needs no step. */
export function addInitialComponents(entity: Entity, inputs: readonly object[]): void {
  if (inputs.length > 1) reserveSlots(entity, inputs.length);
  for (let i = 0; i < inputs.length; i++) {
    const { kind, value } = resolve(entity, inputs[i]);
    kind.addInitial(entity, value);
  }
}

/** The common case of `removeComponents`: one type, which exactly one component matches. */
export function removeComponent(entity: Entity, type: ComponentType): void {
  const from = archetypeOf(entity);
  const { store } = from;
  const removal = from.edgeRemovingOnly(type) ?? edgeRemovingTarget(entity, type);
  if (!removal || removal.kind.prepareRemoval) return removeComponents(entity, [type]);
  store.expectWritable(entity);
  const edge = removal.kind.remove(entity, removal, type);
  updateQueries(entity, from, edge);
  store.changes.publish();
  store.queue.afterWrite(edge.kind);
}

/** Removes every component that matches one of the types, in one step. */
export function removeComponents(entity: Entity, types: readonly ComponentType[]): void {
  const from = archetypeOf(entity);
  const { store } = from;
  for (const type of types) {
    if (findSlot(entity, type) < 0) expectType(`remove a component from entity ${entity.id}`, type);
  }
  store.expectWritable(entity);
  for (const kind of from.kinds) {
    if (kind.prepareRemoval && types.some((type) => kind.matchesType(type)))
      prepare(store, kind.prepareRemoval(store, entity));
  }
  let lastEdge: Edge | undefined;
  let count = 0;
  for (const type of types) {
    for (let slot = findSlot(entity, type); slot >= 0; slot = findSlot(entity, type)) {
      const removal = archetypeOf(entity).edgeRemoving(slot);
      lastEdge = removal.kind.remove(entity, removal, type);
      count++;
    }
  }
  if (!lastEdge) return;
  updateQueries(entity, from, count === 1 ? lastEdge : undefined);
  store.changes.publish();
  store.queue.afterWrite(lastEdge.kind);
}

/** Of the tags for one slot only the last is added, so that nothing hears of the others. */
function isNotOverruled({ kind }: Part, position: number, parts: readonly Part[]): boolean {
  if (kind.hasValue || !kind.sharesSlot) return true;
  return !parts.some((other, at) => at > position && other.kind.slotKey === kind.slotKey);
}

/** An archetype knows nothing of targets, so the entity is asked about a type that has one. */
function edgeRemovingTarget(entity: Entity, type: ComponentType): Edge | undefined {
  const slot = targetOf(type) ? findSlot(entity, type) : -1;
  return slot < 0 ? undefined : archetypeOf(entity).edgeRemoving(slot);
}

/** Finds the kind of something that was passed to `add`, and makes its value. */
function resolve(entity: Entity, input: object): Part {
  const instance = typeof input === 'function' ? instantiate(input) : input;
  const kind =
    kindOf(instance, archetypeOf(entity).lastAddedKind) ?? rejectComponent(entity, instance);
  const value: ComponentHooks = toWritable(kind.create(instance));
  if (kind.hasValue && (value.onAttach || value.onDetach)) kind.hasHooks = true;
  return { kind, value };
}

function rejectComponent(entity: Entity, input: unknown): never {
  const operation = `add a component to entity ${entity.id}`;
  if (isObject(input) && tagOf(input) === 'Entity' && !isEntity(input))
    reject(operation, input, 'an Entity', 'INVALID_COMPONENT');
  reject(
    operation,
    input,
    isObject(input) && isEntity(input)
      ? 'it to world.addEntity instead'
      : 'a class or its instance, an object with a symbol as its name, or a definition, as in Health or Health(fields)',
    'INVALID_COMPONENT',
  );
}
