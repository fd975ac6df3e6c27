import { isObservable, Subscription } from 'rxjs';
import type { ComponentInputs } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import { removeComponents } from '../../core/write/components';
import { expectEntity } from '../../core/write/entities';
import { updateQueries } from '../../core/write/update-queries';
import { DisposeBag } from '../../support/bag/dispose-bag';
import { nameOf, reject } from '../../support/errors/fail';
import { RxWorldError } from '../../support/errors/rx-world-error';
import { InstanceCopier } from '../../support/values/instance-copier';
import { applyComponents, resolveParts } from './assemble';
import { findCounterparts } from './counterparts';
import { expandPrefabs } from './prefab';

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
): E {
  expectEntity('clone an entity', original);
  const operation = `clone entity ${original.id}`;
  const { store } = archetypeOf(original);
  store.expectWritable();
  const { baseEntity: clone = construct(original), components } = resolveParts(
    operation,
    expandPrefabs(overrides),
  );
  if (clone === original || !(clone instanceof original.constructor)) {
    reject(operation, clone, `a function that makes a new ${nameOf(original.constructor)}`);
  }
  const copier = new InstanceCopier();
  copier.copies.set(original, clone);
  findCounterparts(original, clone, copier);
  copyComponents(original, clone, copier);
  copyFields(original, clone, copier);
  applyComponents(clone, components);
  store.world?.addEntity(clone);
  return clone as E;
}

function construct(original: Entity): Entity {
  const name = nameOf(original.constructor);
  try {
    return new (original.constructor as new () => Entity)();
  } catch (cause) {
    throw new RxWorldError(
      'INVALID_ARGUMENT',
      `Cannot clone entity ${original.id}: new ${name}() threw. Pass a function that constructs it, as in cloneEntity(entity, () => new ${name}(…)).`,
      { cause },
    );
  }
}

/** Stores the copies as they are: adding them would fill a record's `undefined` from its defaults. */
function copyComponents(original: Entity, clone: Entity, copier: InstanceCopier): void {
  const fromConstructor = archetypeOf(clone).kinds.map(({ slotKey }) => slotKey);
  removeComponents(clone, fromConstructor);
  const from = archetypeOf(clone);
  archetypeOf(original).kinds.forEach((kind, slot) => {
    for (const { value, target } of kind.partsIn(original, slot)) {
      if (kind.storage)
        copier.copies.set(value, kind.toPublicValue(kind.fromPublicValue(value, target)));
      const copy = copier.copy(value);
      kind.add(clone, target ? kind.fromPublicValue(copy, copier.copy(target)) : copy);
    }
  });
  updateQueries(clone, from);
  from.store.changes.publish();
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
