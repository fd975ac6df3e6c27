import { isObservable, Subscription } from 'rxjs';
import type { Part } from '../../core/component/kind';
import { kindOf } from '../../core/component/kind-of';
import type { AnyRelation, ComponentInputs } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import { removeComponents } from '../../core/write/components';
import { expectEntity } from '../../core/write/entities';
import { updateQueries } from '../../core/write/update-queries';
import { DisposeBag } from '../../support/bag/dispose-bag';
import { isObject, isPlain, nameOf, reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { RxWorldError } from '../../support/errors/rx-world-error';
import { InstanceCopier } from '../../support/values/instance-copier';
import { relationKind } from '../relation/relation';
import { relationsOf } from '../relation/relation-kind';
import { arrangeSources } from '../relation/sort';
import { descendants } from '../relation/walk';
import { addTree } from './add-tree';
import { expectNoChildren, resolveParts } from './assemble';
import { buildTree } from './children';
import { findCounterparts } from './counterparts';
import { expandPrefabs } from './prefab';

interface CloneOptions {
  readonly descendants: AnyRelation;
}

/** The clone of each original. */
type Clones = ReadonlyMap<Entity, Entity>;

const DESCENDANT_REMEDY = 'Let the class of a descendant be constructed without arguments';

/**
 * Makes an entity of the same class, with deep copies of the components and fields, and links to
 * the same targets. What refers to the original refers to the clone in the copies. The clone
 * enters the original's world, if there is one, in one step.
 *
 * @param overrides - As for a prefab. A subclass is constructed without arguments; if it needs
 * some, pass a function that constructs it.
 */
export function cloneEntity<E extends Entity, Parts extends readonly object[]>(
  original: E,
  ...overrides: ComponentInputs<Parts>
): E;
/**
 * Clones an entity together with its descendants by one relation: all of them, or none. Links and
 * references to entities of the tree point at their clones. Overrides apply to the root's clone.
 */
export function cloneEntity<E extends Entity, Parts extends readonly object[]>(
  original: E,
  options: { readonly descendants: AnyRelation },
  ...overrides: ComponentInputs<Parts>
): E;
export function cloneEntity(original: Entity, ...rest: readonly object[]): Entity {
  expectEntity('clone an entity', original);
  const operation = `clone entity ${original.id}`;
  const { store } = archetypeOf(original);
  store.expectWritable();
  const options = isOptions(rest[0]) ? rest[0] : undefined;
  const others = options ? descendantsToClone(operation, original, options) : [];
  const { baseEntity: root = constructRoot(original), components } = resolveParts(
    operation,
    expandPrefabs(options ? rest.slice(1) : rest),
  );
  if (root === original || !(root instanceof original.constructor)) {
    reject(operation, root, `a function that makes a new ${nameOf(original.constructor)}`);
  }
  if (!store.world) expectNoChildren(operation, components);
  const clones = new Map([[original, root]]);
  for (const other of others) clones.set(other, construct(other, DESCENDANT_REMEDY));
  copyContents(clones);
  const newChildren = buildTree(root, components).slice(1);
  if (others.length + newChildren.length === 0) {
    store.world?.addEntity(root);
    return root;
  }
  store.queue.hold(() => {
    addTree(store, [...clones.values(), ...newChildren]);
    copySourceOrder(clones);
  });
  return root;
}

/** A plain object is a component only if its name is a symbol. */
function isOptions(value: object | undefined): value is CloneOptions {
  return isObject(value) && isPlain(value) && 'descendants' in value && !kindOf(value);
}

function descendantsToClone(operation: string, root: Entity, options: CloneOptions): Entity[] {
  checkOptions(operation, options, ['descendants']);
  relationKind(operation, options.descendants);
  const { resources } = archetypeOf(root).store;
  return descendants(root, options.descendants).filter((entity) => entity !== resources);
}

function constructRoot(original: Entity): Entity {
  const example = `cloneEntity(entity, () => new ${nameOf(original.constructor)}(…))`;
  return construct(original, `Pass a function that constructs it, as in ${example}`);
}

function construct(original: Entity, remedy: string): Entity {
  try {
    return new (original.constructor as new () => Entity)();
  } catch (cause) {
    throw new RxWorldError(
      'INVALID_ARGUMENT',
      `Cannot clone entity ${original.id}: new ${nameOf(original.constructor)}() threw. ${remedy}.`,
      { cause },
    );
  }
}

/** One copier serves the whole tree, and knows every counterpart before it copies the first value. */
function copyContents(clones: Clones): void {
  const copier = new InstanceCopier();
  const partsByOriginal = new Map<Entity, Part[]>();
  for (const [original, clone] of clones) {
    copier.copies.set(original, clone);
    findCounterparts(original, clone, copier);
    const parts = archetypeOf(original).kinds.flatMap((kind, slot) => kind.partsIn(original, slot));
    partsByOriginal.set(original, parts);
    for (const { kind, value, target } of parts) {
      if (kind.storage)
        copier.copies.set(value, kind.toPublicValue(kind.fromPublicValue(value, target)));
    }
  }
  for (const [original, clone] of clones) {
    copyComponents(partsByOriginal.get(original)!, clone, copier);
    copyFields(original, clone, copier);
  }
}

/** Stores the copies as they are: adding them would fill a record's `undefined` from its defaults. */
function copyComponents(parts: readonly Part[], clone: Entity, copier: InstanceCopier): void {
  const fromConstructor = archetypeOf(clone).kinds.map(({ slotKey }) => slotKey);
  removeComponents(clone, fromConstructor);
  const from = archetypeOf(clone);
  for (const { kind, value, target } of parts) {
    const copy = copier.copy(value);
    kind.add(clone, target ? kind.fromPublicValue(copy, copier.copy(target)) : copy);
  }
  updateQueries(clone, from);
  from.store.changes.publish();
}

/** Gives the sources of each clone, by every relation, the order that their originals have. */
function copySourceOrder(clones: Clones): void {
  const relations = new Set([...clones.values()].flatMap(relationsOf));
  for (const [original, clone] of clones) {
    for (const kind of relations) {
      const present = new Set(kind.sources(clone));
      if (present.size < 2) continue;
      const copied = kind.sources(original).flatMap((source) => clones.get(source) ?? []);
      // An override may have replaced a link, or added one.
      const order = new Set([...copied.filter((source) => present.has(source)), ...present]);
      arrangeSources(clone, kind, [...order]);
    }
  }
}

function copyFields(original: Entity, clone: Entity, copier: InstanceCopier): void {
  const fields = clone as unknown as Record<string, unknown>;
  for (const [key, value] of Object.entries(original) as [string, unknown][]) {
    if (key === 'id') continue;
    if (isTiedToOwner(value)) fields[key] ??= value;
    else fields[key] = copier.copy(value);
  }
}

/** Whether a value is tied to the entity that made it, so that a clone should keep its own. */
function isTiedToOwner(value: unknown): boolean {
  return (
    typeof value === 'function' ||
    isObservable(value) ||
    value instanceof Subscription ||
    value instanceof DisposeBag
  );
}
