import type { Entity } from '../../../index';
import { partsOf, placeSource, typeOf, type WorldInternals } from '../../../internal';
import {
  addDecoded,
  createBlankEntity,
  readOwnFields,
  toComponentInput,
  type DataCursor,
  type RegisteredType,
  type TypeTable,
} from '../../codec';
import { keptTargets, nextShared, pairOf } from '../links';
import type { DecodedSourceRun, DecodedPatch } from './decoded-patch';
import { moveCursor, type EntityUpdate } from './entity-update';
import { ValueWriter } from './value-writer';

/**
 * Writes a decoded patch to the world. The caller holds a transaction. With `clearsFirst`, whatever is to
 * change is taken off before anything is put on, so that no rule sees old and new data together.
 */
export class PatchApplier {
  readonly #internals: WorldInternals;
  readonly #patch: DecodedPatch;
  readonly #clearsFirst: boolean;
  readonly #typeTable: TypeTable;
  readonly #cursor: DataCursor;
  readonly #values: ValueWriter;
  /** For each source and relation, the target of an old link that stays until a new one is made. */
  readonly #heldTargets = new Map<Entity, Map<RegisteredType, Entity>>();

  constructor(
    internals: WorldInternals,
    patch: DecodedPatch,
    { clearsFirst }: { clearsFirst: boolean },
  ) {
    this.#internals = internals;
    this.#patch = patch;
    this.#clearsFirst = clearsFirst;
    this.#typeTable = patch.decoder.typeTable;
    this.#cursor = patch.decoder.cursor;
    this.#values = new ValueWriter(patch);
  }

  run(): void {
    const { updates, entering, leaving, sourceRuns } = this.#patch;
    const staying = updates.filter(({ entity }) => !entering.has(entity));
    const relinking = staying.filter(({ links }) => links);
    const arriving = updates.filter(({ entity }) => entering.has(entity));

    // The patch lists every removal, so links are removed first and no removal cascades here.
    this.#each(relinking, (update) => this.#unlink(update));
    for (const entity of leaving) this.#unlinkLeaving(entity);
    const holdsLinkToLeaving = [...this.#heldTargets.values()].some((targets) =>
      [...targets.values()].some((target) => leaving.has(target)),
    );
    if (!holdsLinkToLeaving) for (const entity of leaving) entity.destroy();

    const losing = this.#clearsFirst ? staying : staying.filter(removesComponent);
    this.#each(losing, (update) => this.#removeComponents(update));
    this.#each(staying, (update) => this.#writeComponents(update));
    this.#each(arriving, (update) => this.#enter(update));
    this.#each(relinking, (update) => this.#link(update));
    if (holdsLinkToLeaving) for (const entity of leaving) entity.destroy();
    sourceRuns.forEach((run, at) => {
      moveCursor(this.#cursor, ['order', at]);
      this.#reorderSources(run);
    });

    this.#writeOwnFields(staying.filter(hasOwnFields));
  }

  /** No rollback covers a subclass's fields, so they are written last, after a trial on a spare entity. */
  #writeOwnFields(updates: readonly EntityUpdate[]): void {
    const { decoder } = this.#patch;
    const deletions: { entity: Entity; key: string }[] = [];
    this.#each(updates, (update) => {
      const { entity, extraFields = [] } = update;
      const name = this.#typeTable.ofEntity(entity)?.name;
      const spare =
        name === undefined ? entity : createBlankEntity(this.#typeTable, name, this.#cursor);
      this.#fillBlank(update, spare);
      // A patch marks only a deleted default field. Any other deleted field is just absent.
      for (const key of extraFields)
        if (!Object.hasOwn(spare, key)) deletions.push({ entity, key });
    });
    this.#each(updates, ({ entity, data }) => readOwnFields(entity, data, decoder));
    for (const { entity, key } of deletions) Reflect.deleteProperty(entity, key);
  }

  /** Writes an update's `$fields` to a new entity, and notes the fields that the new entity lacked. */
  #fillBlank(update: EntityUpdate, blank: Entity): void {
    const defaultKeys = new Set(Object.keys(blank));
    readOwnFields(update.entity, update.data, this.#patch.decoder, blank);
    update.extraFields = Object.keys(blank).filter((key) => !defaultKeys.has(key));
  }

  #each(updates: readonly EntityUpdate[], write: (update: EntityUpdate) => void): void {
    for (const update of updates) {
      moveCursor(this.#cursor, update.path);
      write(update);
    }
  }

  #unlink({ entity, links }: EntityUpdate): void {
    for (const [registered, list] of links ?? []) {
      const before = entity.targets(registered.type as never).filter(this.#patch.isShared);
      const after = list.map(({ target }) => target);
      const kept = keptTargets(before, after);
      // A source that lost every link before it gained one would leave its queries and join again.
      if (kept.size === 0 && before.length > 0 && after.length > 0 && !this.#clearsFirst) {
        const held = this.#heldTargets.get(entity) ?? new Map<RegisteredType, Entity>();
        held.set(registered, before[0]);
        this.#heldTargets.set(entity, held);
        kept.add(before[0]);
      }
      for (const target of before) if (!kept.has(target)) entity.remove(pairOf(registered, target));
    }
  }

  /** Removes a leaving entity's links to the source's entities that stay. */
  #unlinkLeaving(entity: Entity): void {
    const { isShared, leaving } = this.#patch;
    for (const { kind, target } of partsOf(entity)) {
      const registered = this.#typeTable.ofKind(kind);
      if (registered && target && isShared(target) && !leaving.has(target))
        entity.remove(pairOf(registered, target));
    }
  }

  #removeComponents({ entity, components }: EntityUpdate): void {
    const parts = partsOf(entity);
    const removed = parts.filter(({ kind, value }) => {
      const registered = this.#typeTable.ofKind(kind);
      if (!registered || !components.has(registered)) return false;
      const next = components.get(registered);
      return (
        !next || (this.#clearsFirst && this.#values.compare(registered, value, next)?.length !== 0)
      );
    });
    if (removed.length === 0) return;
    entity.remove(...removed.map(typeOf));
    // Removing a class also removes the instances of its subclasses.
    const remaining = new Set(partsOf(entity).map(({ kind }) => kind));
    for (const part of parts)
      if (!remaining.has(part.kind) && !removed.includes(part)) entity.addComponent(part.value);
  }

  #writeComponents({ entity, components }: EntityUpdate): void {
    const inputs: object[] = [];
    for (const [registered, value] of components) {
      if (!value) continue;
      const live = partsOf(entity, (kind) => this.#typeTable.ofKind(kind) === registered).at(0);
      if (live) {
        const keys = this.#values.compare(registered, live.value, value);
        this.#values.write(entity, registered, { type: typeOf(live) }, value, keys);
      } else if (Object.values(value).includes(undefined)) addDecoded(entity, registered, value);
      else inputs.push(toComponentInput(registered, value));
    }
    if (inputs.length > 0) entity.add(...inputs);
  }

  /** An entity enters whole, with its links to entities that enter after it too. */
  #enter(update: EntityUpdate): void {
    const { entity, components, links } = update;
    for (const [registered, value] of components) if (value) addDecoded(entity, registered, value);
    if (hasOwnFields(update)) this.#fillBlank(update, entity);
    for (const [registered, list] of links ?? [])
      for (const { value, target } of list) addDecoded(entity, registered, value, target);
    this.#internals.addAhead(entity, this.#patch.entering);
  }

  #link({ entity, links }: EntityUpdate): void {
    for (const [registered, list] of links ?? []) {
      for (const { target, value } of list) {
        const type = pairOf(registered, target);
        const live = entity.get(type);
        const keys = live && this.#values.compare(registered, live, value);
        this.#values.write(entity, registered, { type, target }, value, keys);
        const held = target === list[0].target && this.#heldTargets.get(entity)?.get(registered);
        if (held) entity.remove(pairOf(registered, held));
      }
    }
  }

  #reorderSources({ registered, target, sources, before }: DecodedSourceRun): void {
    const pair = pairOf(registered, target);
    const run = before ? [...sources, before] : sources;
    if (new Set(run).size < run.length)
      this.#cursor.fail('INVALID_DATA', 'a source is listed twice', 'Keep one');
    if (!run.every((source) => source.has(pair))) {
      const cause = `a source has no ${registered.name} link to the target`;
      this.#cursor.fail('INVALID_DATA', cause, 'Leave replicated links to the source');
    }
    for (let at = sources.length - 1; at >= 0; at--) {
      const next = run.at(at + 1);
      if (nextShared(run[at], pair, this.#patch.isShared) !== next)
        placeSource(run[at], pair, next);
    }
  }
}

function removesComponent({ components }: EntityUpdate): boolean {
  for (const value of components.values()) if (!value) return true;
  return false;
}

function hasOwnFields({ data, hasRetiredClass }: EntityUpdate): boolean {
  return data.$fields !== undefined && !hasRetiredClass;
}
