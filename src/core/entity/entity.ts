import { distinctUntilChanged, map, type Observable } from 'rxjs';
import { reject } from '../../support/errors/fail';
import { ComponentWatch } from '../changes/component-watch';
import type { EntityListenerGroup } from '../changes/entity-listeners';
import { expectType } from '../component/expect-type';
import type { TargetedKind } from '../component/kind';
import { definedKind, targetOf } from '../component/type-keys';
import type {
  AnyRelation,
  Component,
  ComponentInputs,
  ComponentType,
  Patch,
} from '../component/types';
import { entityEvents, entityState } from '../delivery/entity-streams';
import {
  findSlot,
  indexOf,
  NO_VALUES,
  setEntityAccessors,
  valueAt,
  valueFor,
} from '../storage/entity-data';
import { detachedStore } from '../storage/store';
import type { World } from '../world/world';
import {
  addComponent,
  addComponents,
  removeComponent,
  removeComponents,
} from '../write/components';
import { removeEntity } from '../write/entities';
import { announceChanged, requireSlot } from '../write/fields';
import { setComponent } from '../write/set';

const EMPTY = detachedStore.archetypes.intern([]);
let nextId = 1;

/** A thing that holds components. It works outside a world too, and can be subclassed. */
export class Entity {
  /** A number that no other entity in this process has or will have. */
  readonly id: number = nextId++;
  #archetype = EMPTY;
  #values = NO_VALUES;
  /** Few entities have listeners, so the listeners share this field, which saves 8 bytes an entity. */
  #index: number | { index: number; readonly listeners: EntityListenerGroup } = 0;

  static {
    setEntityAccessors({
      isEntity: (value) => #archetype in value,
      archetypeOf: (entity) => entity.#archetype,
      setArchetype(entity, archetype) {
        entity.#archetype = archetype;
      },
      valuesOf: (entity) => entity.#values,
      setValues(entity, values) {
        entity.#values = values;
      },
      indexOf: (entity) =>
        typeof entity.#index === 'number' ? entity.#index : entity.#index.index,
      setIndex(entity, index) {
        if (typeof entity.#index === 'number') entity.#index = index;
        else entity.#index.index = index;
      },
      listenersOf: (entity) =>
        typeof entity.#index === 'number' ? undefined : entity.#index.listeners,
      setListeners(entity, listeners) {
        const index = indexOf(entity);
        entity.#index = listeners ? { index, listeners } : index;
      },
    });
  }

  /** Keeps it from being copied, or wrapped in a framework's proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'Entity';
  }

  /** The world that it is in, if any. */
  get world(): World | undefined {
    return this.#archetype.store.world;
  }

  /** Whether it is in a world. */
  get isAlive(): boolean {
    return this.#archetype.store !== detachedStore;
  }

  /** A new array of its component values, in no promised order. Links are not among them. */
  get components(): readonly object[] {
    return this.#archetype.kinds.flatMap((kind, slot) =>
      kind.hasTargets() || kind.isDerived ? [] : [valueAt(this, slot)],
    );
  }

  /** Adds components in one step. A component replaces any that the entity has of the same type. */
  add<Inputs extends readonly object[]>(...components: ComponentInputs<Inputs>): this {
    if (components.length === 1) addComponent(this, components[0]);
    else addComponents(this, components);
    return this;
  }

  /** Removes every component that matches one of the types, in one step. Absent ones are ignored. */
  remove(...types: readonly ComponentType[]): this {
    if (types.length === 1) removeComponent(this, types[0]);
    else removeComponents(this, types);
    return this;
  }

  /** Whether a component matches the type. */
  has(type: ComponentType): boolean {
    if (findSlot(this, type) >= 0) return true;
    expectType('look for a component', type);
    return false;
  }

  /** The live value for a type: of that exact class if there is one, else the first added. */
  get<T extends object = Component>(type: ComponentType<T>): T | undefined {
    const value = valueFor(this, type);
    if (value === undefined) expectType('get a component', type);
    return value as T | undefined;
  }

  /** Like `get`, but throws if there is no such component. */
  require<T extends object = Component>(type: ComponentType<T>): T {
    return valueAt(this, requireSlot(this, type, 'require'), type) as T;
  }

  /**
   * Merges fields into the live value, or gives a collection or a date new contents, and announces
   * it if something differs. Throws if it is missing.
   */
  set<T extends object = Component>(type: ComponentType<T>, patch: NoInfer<Patch<T>>): this {
    setComponent(this, type, patch as Patch<object>);
    return this;
  }

  /** Announces that the component was written directly. Throws if it is missing. */
  changed(type: ComponentType): this {
    announceChanged(this, type);
    return this;
  }

  /** The target of its first link of a relation, if it has one. */
  target(relation: AnyRelation): Entity | undefined {
    return targetedKindOf(relation).targetOn(this, relation);
  }

  /** The targets of its links of a relation, in order of linking. */
  targets(relation: AnyRelation): readonly Entity[] {
    return targetedKindOf(relation).targets(this);
  }

  /** The entities that link to it, in their order. An array that was handed out never changes. */
  sources(relation: AnyRelation): readonly Entity[] {
    return targetedKindOf(relation).sources(this);
  }

  /** Removes it from its world, if it is in one. It keeps its components, not its links, and can be added again. */
  destroy(): void {
    removeEntity(this);
  }

  /**
   * A state stream: the component or `undefined` on subscribe, then again when it is added,
   * changed or removed. Completes when the entity leaves its world.
   */
  component$<T extends object = Component>(type: ComponentType<T>): Observable<T | undefined> {
    expectType('watch a component', type);
    return entityState(this, () => new ComponentWatch(this, type)) as Observable<T | undefined>;
  }

  /**
   * A state stream: one field of a component, or `undefined` without the component, on subscribe and
   * whenever it differs (`Object.is`). Completes when the entity leaves its world.
   */
  field$<T extends object, Key extends keyof T>(
    type: ComponentType<T>,
    key: Key,
  ): Observable<T[Key] | undefined> {
    return this.component$(type).pipe(
      map((value) => value?.[key]),
      distinctUntilChanged(Object.is),
    );
  }

  /**
   * Nothing on subscribe, then each component that is added, as a replacement too, in or out of a
   * world. Never completes.
   */
  get componentAdded$(): Observable<Component> {
    return entityEvents(this, (change) => change.op === 'add' || !!change.replaced);
  }

  /** Nothing on subscribe, then each component that is removed, in or out of a world. Never completes. */
  get componentRemoved$(): Observable<Component> {
    return entityEvents(this, (change) => change.op === 'remove');
  }

  /** The long name of `add`, for one component. */
  addComponent<Input extends object>(...component: ComponentInputs<[Input]>): this {
    addComponent(this, component[0]);
    return this;
  }

  /** The long name of `remove`, for one type. */
  removeComponent(type: ComponentType): this {
    removeComponent(this, type);
    return this;
  }

  /** The long name of `has`. */
  hasComponent(type: ComponentType): boolean {
    return Entity.prototype.has.call(this, type);
  }

  /** The long name of `get`. */
  getComponent<T extends object = Component>(type: ComponentType<T>): T | undefined {
    return Entity.prototype.get.call(this, type) as T | undefined;
  }
}

function targetedKindOf(relation: AnyRelation): TargetedKind {
  const kind = targetOf(relation) ? undefined : definedKind(relation);
  return kind?.hasTargets() ? kind : reject('follow links', relation, 'a relation', 'INVALID_TYPE');
}
