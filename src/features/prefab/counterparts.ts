import { FactoryKind } from '../../core/component/definition';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valueAt } from '../../core/storage/entity-data';
import { isObject, isPlain } from '../../support/errors/fail';
import {
  classSourceOf,
  constructs,
  declares,
  isSameCode,
  sourceOf,
} from '../../support/values/class-source';
import type { Fields } from '../../support/values/fields';
import {
  isMadeBy,
  isResource,
  needsConstructor,
  type InstanceCopier,
} from '../../support/values/instance-copier';

/**
 * Tells the copier what the clone's constructor, and the factories of its components, make in the
 * place of the original's closures, streams and bags. Call it while the clone is as constructed.
 */
export function findCounterparts(original: Entity, clone: Entity, copier: InstanceCopier): void {
  const source = classSourceOf(original);
  const seen = new Set<object>();

  const matchFields = (inOriginal: object, inClone: object): void => {
    for (const [key, field] of Object.entries(inOriginal)) match(field, (inClone as Fields)[key]);
  };
  const match = (inOriginal: unknown, inClone: unknown): void => {
    if (inOriginal === inClone) return;
    if (isSameCode(inOriginal, inClone) && declares(source, inOriginal))
      copier.copies.set(inOriginal, inClone);
    if (
      !isObject(inOriginal) ||
      !isObject(inClone) ||
      inOriginal.constructor !== inClone.constructor
    )
      return;
    if (seen.has(inOriginal)) return;
    seen.add(inOriginal);
    if (isResource(inOriginal)) {
      if (constructs(source, inOriginal)) copier.copies.set(inOriginal, inClone);
      return;
    }
    const isForClone = needsConstructor(inOriginal) && Object.values(inClone).includes(clone);
    if (isForClone || isMadeBy(source, inOriginal)) copier.offerFreshInstance(inOriginal, inClone);
    if (!(Symbol.toStringTag in inOriginal)) matchFields(inOriginal, inClone);
  };

  matchFields(original, clone);
  archetypeOf(original).kinds.forEach((kind, slot) => {
    if (kind.hasTargets() || kind.storage) return;
    const value = valueAt(original, slot);
    const cloneSlot = archetypeOf(clone).kinds.indexOf(kind);
    if (cloneSlot >= 0) match(value, valueAt(clone, cloneSlot));
    if (kind instanceof FactoryKind && isPlain(value)) offerFromFactory(kind, value, copier);
  });
}

/** A factory is to a plain object what a constructor is to an instance. */
function offerFromFactory({ make }: FactoryKind, value: object, copier: InstanceCopier): void {
  if (!make.factory) return;
  const source = sourceOf(make.factory);
  const isFromFactory = (field: unknown): boolean =>
    declares(source, field) || (isResource(field) && constructs(source, field));
  if (Object.values(value).some(isFromFactory)) copier.offerFreshInstance(value, make(), source);
}
