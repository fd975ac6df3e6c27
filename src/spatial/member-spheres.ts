import type { Entity, Query } from '../index';
import { describe, fail, ListenerList, QueryInternals, type RemoveListener } from '../internal';
import type { SlotList } from './slot-list';
import { SphereSet } from './sphere-set';
import type { Point, SpatialIndexOptions } from './types';

/** Hears why the spheres may differ: an announced write, a call of `refresh`, or the end. */
export type SpheresListener = (cause: 'write' | 'refresh' | 'dispose') => void;

/**
 * Keeps a sphere for each member of a query, in slots that follow the query's order. Nothing is
 * read until `update`. That reads all members if a system or a frame has started or ended since,
 * and otherwise only those with an announced change.
 */
export class MemberSpheres {
  readonly internals: QueryInternals;
  readonly listeners = new ListenerList<SpheresListener>();
  spheres = new SphereSet();
  /** The member in each slot. One that has left leaves a hole until all are read again. */
  entities: (Entity | undefined)[] = [];
  isDisposed = false;
  readonly #position: SpatialIndexOptions['position'];
  readonly #radius: SpatialIndexOptions['radius'];
  readonly #teardowns: RemoveListener[];
  readonly #changed = new Set<Entity>();
  /** In the order of their last entering or leaving. */
  readonly #enteredOrLeft = new Set<Entity>();
  #slots: Map<Entity, number> | undefined;
  /** The frame progress at which all members were last read, or -1 if they must be read again. */
  #readAt = -1;

  constructor(
    readonly query: Query,
    { position, radius }: SpatialIndexOptions,
  ) {
    this.#position = position;
    this.#radius = radius;
    this.internals = new QueryInternals(query);
    this.#teardowns = this.internals.listen({
      onEnterOrLeave: (entity) => {
        this.#enteredOrLeft.delete(entity);
        this.#noteWrite(this.#enteredOrLeft, entity);
      },
      onChange: (entity) => this.#noteWrite(this.#changed, entity),
      onBulkChange: () => {
        this.#invalidateAll();
        this.listeners.notify('write');
      },
    });
  }

  /** Brings the spheres up to date. If a callback throws, the next call reads all members. */
  update(): void {
    const progress = this.internals.progress;
    const isRecent = this.#readAt === progress;
    if (isRecent && this.#changed.size === 0 && this.#enteredOrLeft.size === 0) return;
    this.#readAt = -1;
    const isUpdated = isRecent && this.#readAnnounced();
    if (!isUpdated) this.#readAll();
    this.#invalidateAll();
    this.#readAt = progress;
  }

  slotOf(entity: Entity): number | undefined {
    return this.#slotsByEntity().get(entity);
  }

  entitiesIn({ slots, length }: SlotList): Entity[] {
    const { entities } = this;
    const members = new Array<Entity>(length);
    for (let i = 0; i < length; i++) members[i] = entities[slots[i]]!;
    return members;
  }

  refresh(): void {
    this.#invalidateAll();
    this.internals.hold(() => this.listeners.notify('refresh'));
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    for (const removeListener of this.#teardowns) removeListener();
    this.#invalidateAll();
    this.spheres = new SphereSet();
    this.entities = [];
    this.#slots = undefined;
    this.internals.hold(() => this.listeners.notify('dispose'));
  }

  #noteWrite(written: Set<Entity>, entity: Entity): void {
    if (this.#readAt >= 0) written.add(entity);
    if (written.size > this.query.size / 4 + 16) this.#invalidateAll();
    this.listeners.notify('write');
  }

  #invalidateAll(): void {
    this.#readAt = -1;
    this.#changed.clear();
    this.#enteredOrLeft.clear();
  }

  #readAll(): void {
    const { entities, spheres } = this;
    spheres.resize(this.query.size);
    entities.length = this.query.size;
    let slot = 0;
    this.query.each((entity, ...values) => {
      if (entities[slot] !== entity) {
        entities[slot] = entity;
        this.#slots = undefined;
        spheres.version++;
      }
      this.#read(slot++, entity, ...values);
    });
    if (this.#slots?.size !== entities.length) this.#slots = undefined;
  }

  /** Returns false if the slots must be given out again: to close holes, or to keep the query's order. */
  #readAnnounced(): boolean {
    const { entities, query, spheres } = this;
    const slots = this.#slotsByEntity();
    for (const entity of this.#enteredOrLeft) {
      const slot = slots.get(entity);
      if (slot === undefined) continue;
      slots.delete(entity);
      entities[slot] = undefined;
      spheres.clear(slot);
    }
    if (entities.length > query.size * 2 + 16) return false;
    for (const entity of this.#enteredOrLeft) {
      if (!query.has(entity)) continue;
      if (!this.#followsAllSlots(entity)) return false;
      slots.set(entity, entities.length);
      entities.push(entity);
      spheres.resize(entities.length);
      this.#changed.add(entity);
    }
    for (const entity of this.#changed) {
      const slot = slots.get(entity);
      if (slot !== undefined) this.#read(slot, entity, ...this.internals.valuesOf(entity));
    }
    return true;
  }

  /** A newcomer is the query's last member, unless a rollback has put it back in its old place. */
  #followsAllSlots(newcomer: Entity): boolean {
    for (let slot = this.entities.length - 1; slot >= 0; slot--) {
      const last = this.entities[slot];
      if (last) return this.internals.precedes(last, newcomer);
    }
    return true;
  }

  #read(slot: number, entity: Entity, ...values: unknown[]): void {
    const position = this.#position(entity, ...values) as Point | null | undefined;
    const radius = this.#radius ? this.#radius(entity, ...values) : 0;
    const x = position?.x;
    const y = position?.y;
    const z = position?.z ?? 0;
    if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number')
      failToRead(entity, 'position', position, 'a point with the numbers x, y and perhaps z');
    if (typeof radius !== 'number') failToRead(entity, 'radius', radius, 'a number');
    this.spheres.set(slot, x, y, z, radius > 0 ? radius : 0);
  }

  #slotsByEntity(): Map<Entity, number> {
    if (this.#slots) return this.#slots;
    const slots = new Map<Entity, number>();
    this.entities.forEach((entity, slot) => {
      if (entity) slots.set(entity, slot);
    });
    this.#slots = slots;
    return slots;
  }
}

function failToRead(entity: Entity, option: string, value: unknown, expected: string): never {
  fail(
    'INVALID_ARGUMENT',
    `index entity ${entity.id}`,
    `${option} returned ${describe(value)}`,
    `Return ${expected}`,
  );
}
