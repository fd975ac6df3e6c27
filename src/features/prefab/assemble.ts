import { FactoryKind, type DefinitionEntry } from '../../core/component/definition';
import type { Kind } from '../../core/component/kind';
import { instantiate } from '../../core/component/kind-of';
import { definedKind, targetOf } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import { Entity } from '../../core/entity/entity';
import { findSlot } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { addComponent } from '../../core/write/components';
import { setFields } from '../../core/write/fields';
import { fail, reject } from '../../support/errors/fail';
import type { RelationKind } from '../relation/relation-kind';

/** What one new entity is made from. */
export interface ResolvedParts {
  /** The entity to build on, if a part gave one. It is in no world. */
  readonly baseEntity: Entity | undefined;
  readonly components: readonly object[];
}

/** What one call of `withChildren` adds to a prefab. */
interface Children {
  readonly kind: RelationKind;
  readonly prefabs: ReadonlyMap<string, object>;
  readonly connect: ((parent: Entity, children: Record<string, Entity>) => void) | undefined;
  /** This function is passed in, and not imported, so that prefabs without children bundle no relations or transactions. */
  readonly spawnTree: (store: Store, root: Entity, components: readonly object[]) => void;
}

/** The part of a prefab that stands for children. */
export class ChildrenPart {
  constructor(readonly children: Children) {}

  /** The tag makes a deep copy share this part instead of copying it. */
  get [Symbol.toStringTag](): string {
    return 'Children';
  }
}

/** Throws if the parts have children, which an entity in no world would not know of. */
export function expectNoChildren(operation: string, components: readonly object[]): void {
  if (!components.some((part) => part instanceof ChildrenPart)) return;
  const cause = 'an entity in no world cannot have children';
  fail('NO_WORLD', operation, cause, 'Call prefab.spawn(world)');
}

/** Whether a part is a class or a function, which makes something new each time. */
export function isFactory(part: unknown): boolean {
  return typeof part === 'function' && !definedKind(part);
}

/** Runs the classes and functions among the parts. The last entity counts. */
export function resolveParts(operation: string, parts: readonly object[]): ResolvedParts {
  let makeBaseEntity: (() => Entity) | undefined;
  const components: object[] = [];
  for (const part of parts) {
    if (isEntityClass(part)) {
      makeBaseEntity = () => new part();
      continue;
    }
    const made = isFactory(part) && !('prototype' in part) ? (part as () => object)() : part;
    const value = instantiate(made);
    if (!(value instanceof Entity)) components.push(value);
    else if (value !== part && !value.isAlive) makeBaseEntity = () => value;
    else reject(operation, value, 'an entity class, or a function that makes a new entity');
  }
  return { baseEntity: makeBaseEntity?.(), components };
}

/** Adds components to an entity in no world. Fields merge into the record or link that is there. */
export function applyComponents(entity: Entity, components: readonly object[]): void {
  for (const input of components) {
    const kind = definedKind(input);
    const type = (targetOf(input) ? input : kind?.type) as ComponentType;
    const isBareRelation = kind?.hasTargets() && !targetOf(input);
    if (kind && !isBareRelation && findSlot(entity, type) >= 0 && takesFields(kind)) {
      const fields = Object.entries((input as DefinitionEntry).init ?? {});
      setFields(entity, type, Object.fromEntries(fields.filter(([, to]) => to !== undefined)));
    } else {
      addComponent(entity, input);
    }
  }
}

function isEntityClass(part: unknown): part is new () => Entity {
  return part === Entity || (typeof part === 'function' && part.prototype instanceof Entity);
}

/** Whether a definition takes some of its fields, as a record does, and not a whole value. */
function takesFields(kind: Kind): boolean {
  if (kind.storage) return true;
  const make = kind instanceof FactoryKind ? kind.make : (kind as RelationKind).makeData;
  return make?.sort === 'record';
}
