import { tagOf } from '../../support/values/built-ins';
import { definedKind, expectType, instantiate, kindOf, type Kind } from '../component/kind';
import type { ComponentHooks, ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { isObject, reject } from '../../support/errors/fail';
import { findSlot, isEntity, archetypeOf } from '../storage/entity-data';
import type { Edge } from '../storage/archetype';
import { check, type Part } from './check';
import { commit, fillSlot, put, reserve, take } from './slots';

/** Adds components in one step. Nothing is added unless all of them can be. */
export function addComponents(entity: Entity, inputs: readonly object[]): void {
  const parts = inputs.map((input) => resolve(entity, input));
  const from = archetypeOf(entity);
  from.store.expectWritable(entity);
  check(from.store, entity, parts);
  reserve(entity, parts.length);
  for (const { kind, value } of parts) put(entity, kind, value);
  commit(entity, from);
  from.store.queue.afterWrite(parts.map(({ kind }) => kind));
}

/** The common case of `addComponents`, which needs no lists. */
export function addComponent(entity: Entity, input: object): void {
  const { kind, value } = resolve(entity, input);
  const from = archetypeOf(entity);
  from.store.expectWritable(entity);
  if (kind.links) kind.links.check(from.store, entity, value);
  else if (from.store.guards.length > 0) check(from.store, entity, [{ kind, value }]);
  commit(entity, from, put(entity, kind, value));
  from.store.queue.afterWrite(kind);
}

/** Puts another value in the place of a component, or of the data of the link to `target`. */
export function replaceValue(entity: Entity, kind: Kind, value: object, target?: Entity): void {
  const from = archetypeOf(entity);
  if (target) {
    const relation = kind.type as unknown as (target: Entity, data: object) => object;
    return addComponent(entity, relation(target, value));
  }
  from.store.expectWritable(entity);
  check(from.store, entity, [{ kind, value }]);
  commit(entity, from, put(entity, kind, value));
  from.store.queue.afterWrite(kind);
}

/** Gives components to an entity so new that nobody can know of it, which needs no step. */
export function addInitialComponents(entity: Entity, inputs: readonly object[]): void {
  if (inputs.length > 1) reserve(entity, inputs.length);
  for (let i = 0; i < inputs.length; i++) {
    const { kind, value } = resolve(entity, inputs[i]);
    if (kind.links) kind.links.put(entity, value);
    else fillSlot(entity, archetypeOf(entity).edgeAdding(kind), value);
  }
}

/** The common case of `removeComponents`: one type, which one component answers to. */
export function removeComponent(entity: Entity, type: ComponentType): void {
  const from = archetypeOf(entity);
  const links = from.isIndirect ? definedKind(type)?.links : undefined;
  let edge = links ? undefined : from.edgeRemovingOnly(type);
  if (!edge && !links?.find(entity, type)) return removeComponents(entity, [type]);
  from.store.expectWritable(entity);
  edge = edge ? take(entity, edge) : links!.take(entity, type);
  commit(entity, from, edge);
  from.store.queue.afterWrite(edge.kind);
}

/** Removes every component that answers to one of the types, in one step. */
export function removeComponents(entity: Entity, types: readonly ComponentType[]): void {
  const from = archetypeOf(entity);
  for (let i = 0; i < types.length; i++) {
    if (findSlot(entity, types[i]) < 0)
      expectType(`remove a component from entity ${entity.id}`, types[i]);
  }
  from.store.expectWritable(entity);
  let edge: Edge | undefined;
  let count = 0;
  for (let i = 0; i < types.length; i++) {
    for (let slot; (slot = findSlot(entity, types[i])) >= 0; count++) {
      const archetype = archetypeOf(entity);
      edge =
        archetype.kinds[slot].links?.take(entity, types[i]) ??
        take(entity, archetype.edgeRemoving(slot));
    }
  }
  if (!edge) return;
  commit(entity, from, count === 1 ? edge : undefined);
  from.store.queue.afterWrite(edge.kind);
}

function resolve(entity: Entity, input: object): Part {
  const instance = typeof input === 'function' ? instantiate(input) : input;
  const kind =
    kindOf(instance, archetypeOf(entity).lastAddedKind) ?? rejectComponent(entity, instance);
  const value: ComponentHooks = kind.create(instance);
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
