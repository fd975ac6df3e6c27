import type { DefinitionEntry } from '../../core/component/definition';
import { Kind } from '../../core/component/kind';
import { kindOf } from '../../core/component/kind-of';
import { definedKind, targetOf } from '../../core/component/type-keys';
import type { ComponentInputs } from '../../core/component/types';
import { Entity } from '../../core/entity/entity';
import { storeOf, type World } from '../../core/world/world';
import { fail, reject } from '../../support/errors/fail';
import { Copier } from '../../support/values/deep-copy';
import { InstanceCopier } from '../../support/values/instance-copier';
import { KIND } from '../../support/values/keys';
import {
  applyComponents,
  ChildrenPart,
  expectNoChildren,
  isFactory,
  resolveParts,
  type ResolvedParts,
} from './assemble';

const OPERATION = 'make an entity from a prefab';

/** A recipe for entities. Overrides are parts too, and come after its own. */
export interface Prefab<E extends Entity = Entity> {
  /** Makes an entity that is in no world. Throws if the prefab has children. */
  create<Parts extends readonly object[]>(
    ...overrides: ComponentInputs<Parts>
  ): PrefabEntity<Parts, E>;
  /** Makes an entity, with any children, and adds it to a world, in one step. */
  spawn<Parts extends readonly object[]>(
    world: World,
    ...overrides: ComponentInputs<Parts>
  ): PrefabEntity<Parts, E>;
}

/** The entity that some parts make: of the last subclass that they name, or else `Base`. */
export type PrefabEntity<
  Parts extends readonly unknown[],
  Base extends Entity = Entity,
> = Parts extends readonly [...infer Rest, infer Last]
  ? Last extends
      | (new () => infer E extends Entity)
      | (() => infer E extends Entity)
      | {
          /** As on a `Prefab`. */
          create(): infer E extends Entity;
        }
    ? Entity extends E
      ? PrefabEntity<Rest, Base>
      : E
    : PrefabEntity<Rest, Base>
  : Base;

/** Lets `add` and `spawn` refuse a prefab by name, and deep copies share a prefab, though the core knows no prefabs. */
class PrefabKind extends Kind {
  override create(): never {
    fail(
      'INVALID_COMPONENT',
      'add a component',
      'got a prefab',
      'Call prefab.spawn(world) to make an entity from it',
    );
  }
}

let prefabKind: Kind | undefined;

/** The parts of each prefab, flattened. Nobody else holds them, so they never change. */
const templates = new WeakMap<object, readonly object[]>();

/**
 * Defines a recipe for entities. A part is anything that `spawn` takes, another prefab, an entity
 * subclass, or a function that makes a component or the entity.
 *
 * A later part replaces an earlier one in the same place, but the fields of records, packed
 * components and link data merge. Each entity gets its own deep copy of the values.
 */
export function prefab<Parts extends readonly object[]>(
  ...parts: ComponentInputs<Parts>
): Prefab<PrefabEntity<Parts>> {
  const flat = (parts as readonly object[]).flatMap((part) => templates.get(part) ?? [part]);
  flat.forEach(expectPart);
  const template = copyParts(flat, new Copier());

  const resolve = (overrides: readonly object[]): ResolvedParts =>
    resolveParts(OPERATION, [
      ...copyParts(template, new InstanceCopier()),
      ...expandPrefabs(overrides),
    ]);
  const create = (...overrides: readonly object[]): Entity => {
    const { baseEntity = new Entity(), components } = resolve(overrides);
    expectNoChildren(OPERATION, components);
    applyComponents(baseEntity, components);
    return baseEntity;
  };
  const spawn = (world: World, ...overrides: readonly object[]): Entity => {
    const store = storeOf(world, 'spawn a prefab');
    store.expectWritable();
    const { baseEntity = new Entity(), components } = resolve(overrides);
    const childrenPart = components.find((part) => part instanceof ChildrenPart);
    if (childrenPart) {
      childrenPart.children.spawnTree(store, baseEntity, components);
    } else {
      applyComponents(baseEntity, components);
      world.addEntity(baseEntity);
    }
    return baseEntity;
  };
  const recipe = { create, spawn };
  prefabKind ??= new PrefabKind(Symbol('prefab'));
  Object.defineProperty(recipe, KIND, { value: prefabKind });
  // A prefab is known by its identity, so Vue must not wrap it in a proxy.
  Object.defineProperty(recipe, Symbol.toStringTag, { value: 'Prefab' });
  templates.set(recipe, template);
  return recipe as never;
}

export function isPrefab(value: object): boolean {
  return templates.has(value);
}

/** Puts a copy of its parts in the place of each prefab, and leaves other overrides as they are. */
export function expandPrefabs(overrides: readonly object[]): object[] {
  return overrides.flatMap((part) => {
    const template = templates.get(part);
    return template ? copyParts(template, new InstanceCopier()) : [part];
  });
}

/** An object that two of the parts hold is one object in the copy too. */
function copyParts(parts: readonly object[], copier: Copier): object[] {
  return parts.map((part) => {
    const init = definedKind(part) && (part as DefinitionEntry).init;
    return init ? { ...part, init: copier.copy(init) } : copier.copy(part);
  });
}

/** Refuses now what would otherwise fail at every spawn, without running any of the user's code. */
function expectPart(part: object): void {
  if (isFactory(part) || part instanceof ChildrenPart) return;
  const kind = part instanceof Entity ? undefined : kindOf(part);
  if (!kind) {
    reject(
      'define a prefab',
      part,
      'a component, a prefab, an entity class, or a function that makes a component or an entity',
      'INVALID_COMPONENT',
    );
  }
  if (kind.storage || (kind.hasTargets() && !targetOf(part))) kind.create(part);
}
