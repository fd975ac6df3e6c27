import {
  classSourceOf,
  constructs,
  declares,
  isSameCode,
  sourceOf,
} from '../../support/values/class-source';
import { FactoryKind } from '../../core/component/definition';
import {
  isMadeBy,
  isResource,
  needsConstructor,
  type InstanceCopier,
} from '../../support/values/instance-copier';
import type { Entity } from '../../core/entity/entity';
import { isObject, isPlain } from '../../support/errors/fail';
import type { Fields } from '../../core/changes/change';
import { archetypeOf, valueAt } from '../../core/storage/entity-data';

/**
 * Tells the copier what the clone's constructor, and the factories of its components, make in the
 * place of the original's closures, streams and bags. Call it while the clone is as constructed.
 */
export function findCounterparts(original: Entity, clone: Entity, copier: InstanceCopier): void {
  const source = classSourceOf(original);
  const seen = new Set<object>();

  const matchFields = (theirs: object, ours: object): void => {
    for (const [key, field] of Object.entries(theirs)) match(field, (ours as Fields)[key]);
  };
  const match = (theirs: unknown, ours: unknown): void => {
    if (theirs === ours) return;
    if (isSameCode(theirs, ours) && declares(source, theirs)) copier.copies.set(theirs, ours);
    if (!isObject(theirs) || !isObject(ours) || theirs.constructor !== ours.constructor) return;
    if (seen.has(theirs)) return;
    seen.add(theirs);
    if (isResource(theirs)) {
      if (constructs(source, theirs)) copier.copies.set(theirs, ours);
      return;
    }
    const isForClone = needsConstructor(theirs) && Object.values(ours).includes(clone);
    if (isForClone || isMadeBy(source, theirs)) copier.offerBlank(theirs, ours);
    if (!(Symbol.toStringTag in theirs)) matchFields(theirs, ours);
  };

  matchFields(original, clone);
  archetypeOf(original).kinds.forEach((kind, slot) => {
    if (kind.links || kind.storage) return;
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
  if (Object.values(value).some(isFromFactory)) copier.offerBlank(value, make(), source);
}
