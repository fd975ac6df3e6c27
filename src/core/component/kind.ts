import { nameOf } from '../../support/errors/fail';
import { accessorsOf } from '../../support/values/accessors';
import { extendsBuiltIn } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import type { OldFields } from '../changes/old-fields';
import type { Entity } from '../entity/entity';
import type { ChunkLoop } from '../query/chunk';
import type { Filter } from '../query/filter';
import type { Query } from '../query/query';
import type { QuerySource } from '../query/source';
import type { Edge } from '../storage/archetype';
import { archetypeOf, valueAt, valuesOf } from '../storage/entity-data';
import { clearSlot, fillSlot } from '../storage/slots';
import type { Store } from '../storage/store';
import { askGuards, NO_PREPARATIONS, type Preparation } from '../write/guards';
import { isClass } from './expect-type';
import type { ComponentType } from './types';

/** One component of an entity, or one on its way to an entity. */
export interface Part {
  readonly kind: Kind;
  readonly value: object;
  /** For a kind that has targets: the target that the value belongs to. */
  readonly target?: Entity;
}

/** Keeps the values of some kinds elsewhere than in the entity's slots. */
export interface ExternalStorage {
  /** Moves the values of an entity that has entered `store`, left it, or changed archetype in it. */
  relocate(entity: Entity, store: Store): void;
  /** Whether an entity's stored fields of a kind differ from old ones. It makes no object for the value. */
  differs(entity: Entity, kind: Kind, old: OldFields): boolean;
  /** Makes the loop that hands a query's values out in bulk. */
  createChunkLoop(source: QuerySource): ChunkLoop;
}

/** A kind of which an entity can have many values, each for another entity: its target. */
export interface TargetedKind extends Kind {
  targets(source: Entity): readonly Entity[];
  sources(target: Entity): readonly Entity[];
  /** The query for a filter that names a target. Filters with the same `key` are the same. */
  query(store: Store, filter: Filter, key: string): Query;
}

let nextId = 0;

/**
 * One concrete sort of component: a definition, a class, or a class under one symbol. Users name
 * _types_, and a kind matches one or more of them.
 *
 * A kind decides how its values are made, checked, stored and read. This class keeps one value in
 * one slot of the entity. A feature that stores values in another way extends it.
 */
export class Kind {
  readonly id = nextId++;
  readonly name: string;
  /** An entity has one slot per key, so a kind replaces any other with the same key. */
  readonly slotKey: ComponentType;
  /** Whether other kinds may have the same slot key. */
  readonly sharesSlot: boolean;
  /** The base classes that this kind matches. */
  readonly bases: unknown[] = [];
  /** Kinds with a base class in common share this number. Among them, the order of adding counts. */
  family = this.id;
  /** Whether queries pass the value to their callbacks. */
  hasValue = true;
  /** Whether an entity with this kind is hidden from the queries that do not name the kind. */
  hidesFromQueries = false;
  /** Whether the kind is worked out from other data. Streams tell of it, but nothing logs or stores it. */
  isDerived = false;
  /** Whether a value of this kind has been seen to have `onAttach` or `onDetach`. */
  hasHooks = false;
  /** Whether a value can be a collection or another built-in, which `set` must look for. */
  mayBeBuiltIn: boolean;
  storage: ExternalStorage | undefined;
  /** For a definition: how many listeners on single entities name it, in all worlds. */
  entityListenerCount = 0;
  #accessors: readonly string[] | undefined;

  constructor(
    /** The exact class or definition; the symbol, for an object without a class. */
    readonly type: ComponentType,
    readonly symbol?: symbol,
    /** A type that this kind and its alternatives all match. An entity has one of them at most. */
    sharedType: ComponentType | undefined = symbol,
  ) {
    this.slotKey = sharedType ?? type;
    this.sharesSlot = sharedType !== undefined;
    this.name = nameOf(symbol ?? type);
    this.mayBeBuiltIn = isClass(type) && extendsBuiltIn(type);
  }

  /** The types that this kind matches, each once. */
  get types(): unknown[] {
    return [...new Set([this.type, this.slotKey, ...this.bases])];
  }

  matchesType(type: unknown): boolean {
    return type === this.type || type === this.slotKey || this.bases.includes(type);
  }

  hasTargets(): this is TargetedKind {
    return false;
  }

  /** The type that names exactly one value of this kind on an entity. */
  typeFor(_target: Entity | undefined): ComponentType {
    return this.slotKey;
  }

  /** The target of the value that `type` names on an entity, if the entity has such a value. */
  targetOn(_entity: Entity, _type: unknown): Entity | undefined {
    return undefined;
  }

  /** Whether a type that this kind matches is about the value for this target. */
  coversTarget(_type: unknown, _target: Entity): boolean {
    return true;
  }

  /** The values in one of an entity's slots. */
  partsIn(entity: Entity, slot: number): Part[] {
    return [{ kind: this, value: valueAt(entity, slot) }];
  }

  /** What users see for a slot. Only a kind for which that is not the slot's content has this. */
  read?(entity: Entity, slot: number, type?: unknown): object;

  /** Makes the value to store from what was passed to `add`. */
  create(input: object): object {
    return input;
  }

  /** Makes the value to store from one that users see. */
  fromPublicValue(value: object, _target: Entity | undefined): object {
    return value;
  }

  /** What users see for a value that is not stored yet. */
  toPublicValue(value: object): object {
    return value;
  }

  /** The inherited accessors of a value. Only a factory, which `mayBeBuiltIn`, gives values of several classes. */
  accessorsOf(value: object): readonly string[] {
    if (this.mayBeBuiltIn) return accessorsOf(value);
    this.#accessors ??= accessorsOf(value);
    return this.#accessors;
  }

  /** Checks a patch, and gives the fields as they will be stored. */
  normalizePatch(patch: Fields): Fields {
    return patch;
  }

  /** Throws if the entity may not get this value in `store`. Changes nothing. */
  checkAdd(store: Store, entity: Entity, value: object): readonly Preparation[] {
    if (store.guards.of(this).length === 0) return NO_PREPARATIONS;
    return askGuards(store, entity, this, this.toPublicValue(value));
  }

  /** Throws if the entity may not enter `store` with what it has in this slot. Changes nothing. */
  checkEnter(store: Store, entity: Entity, slot: number): readonly Preparation[] {
    return this.checkAdd(store, entity, valuesOf(entity)[slot]!);
  }

  /** The writes that must come before `remove` takes this kind from an entity. Few kinds have any. */
  prepareRemoval?(store: Store, entity: Entity): readonly Preparation[];

  /** Stores a value on an entity so new that nothing can be listening to it. */
  addInitial(entity: Entity, value: object): void {
    fillSlot(entity, archetypeOf(entity).edgeAdding(this), value);
  }

  /** Stores a value and records the change. Returns the edge that the entity followed. */
  add(entity: Entity, value: object): Edge {
    const archetype = archetypeOf(entity);
    const edge = archetype.edgeAdding(this);
    if (edge.removedSlot >= 0) replaceValue(entity, edge, value);
    else if (archetype.store.changes.isObserved(entity, this)) addObserved(entity, edge, value);
    else fillSlot(entity, edge, value);
    return edge;
  }

  /**
   * Takes out what `type` names and records the change. `edge` is the one that removes this kind.
   * Returns the edge that the entity followed.
   */
  remove(entity: Entity, edge: Edge, _type?: unknown): Edge {
    const { kinds, store } = archetypeOf(entity);
    if (store.changes.isObserved(entity, this)) {
      const value = valueAt(entity, edge.removedSlot);
      store.changes.record({ op: 'remove', entity, kind: this, value, kindsBefore: kinds });
    }
    clearSlot(entity, edge);
    return edge;
  }

  /** Records that the value in a slot has entered `store` with its entity. */
  enter(store: Store, entity: Entity, slot: number): void {
    if (!store.changes.wantsEnterAndLeave(this)) return;
    const value = valueAt(entity, slot);
    store.changes.record({ op: 'add', entity, kind: this, value, withEntity: true });
  }

  /** Records that the value in a slot has left `store` with its entity. */
  leave(store: Store, entity: Entity, slot: number): void {
    if (!store.changes.wantsEnterAndLeave(this)) return;
    const value = valueAt(entity, slot);
    store.changes.record({ op: 'remove', entity, kind: this, value, withEntity: true });
  }
}

function addObserved(entity: Entity, edge: Edge, value: object): void {
  const { changes } = archetypeOf(entity).store;
  fillSlot(entity, edge, value);
  changes.record({ op: 'add', entity, kind: edge.kind, value: valueAt(entity, edge.addedSlot) });
}

function replaceValue(entity: Entity, edge: Edge, value: object): void {
  const { kinds, store } = archetypeOf(entity);
  const { kind, removedSlot, addedSlot } = edge;
  // A tag has no value to replace, so adding it again is no change.
  if (!kind.hasValue && kinds[removedSlot] === kind) return;
  const replaced = { kind: kinds[removedSlot], value: valueAt(entity, removedSlot) };
  fillSlot(entity, edge, value);
  store.changes.record({
    op: 'change',
    entity,
    kind,
    value: valueAt(entity, addedSlot),
    replaced,
    kindsBefore: kinds,
  });
}
