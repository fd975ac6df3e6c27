import type { Entity } from '../../../index';
import { partsOf, placeSource, typeOf, type WorldInternals } from '../../../internal';
import { attach, blankEntity, inputOf } from '../../persist/saving/codec';
import type { Catalogue, Entry, Place } from '../../persist/saving/codec';
import { readOwnFields } from '../../persist/saving/entity-reader';
import { keptTargets, nextShared, pairOf } from '../links';
import type { Placement, Plan, Update } from './plan';
import { ValueWriter } from './value-writer';

/**
 * Writes a plan to the world. The caller holds a transaction. With `clearsFirst`, whatever is to
 * change is taken off before anything is put on, so that no rule sees old and new data together.
 */
export class Execution {
  readonly #record: WorldInternals;
  readonly #plan: Plan;
  readonly #clearsFirst: boolean;
  readonly #catalogue: Catalogue;
  readonly #place: Place;
  readonly #values: ValueWriter;
  /** For each source and relation, the target of an old link that stays until a new one is made. */
  readonly #heldTargets = new Map<Entity, Map<Entry, Entity>>();

  constructor(record: WorldInternals, plan: Plan, clearsFirst: boolean) {
    this.#record = record;
    this.#plan = plan;
    this.#clearsFirst = clearsFirst;
    this.#catalogue = plan.decoder.catalogue;
    this.#place = plan.decoder.place;
    this.#values = new ValueWriter(plan);
  }

  run(): void {
    const { updates, entering, leaving, placements, decoder } = this.#plan;
    const staying = updates.filter(({ entity }) => !entering.has(entity));
    const arriving = updates.filter(({ entity }) => entering.has(entity));

    // The source has worked out its cascades. No link may carry one further here.
    this.#each(staying, (update) => this.#unlink(update));
    for (const entity of leaving) this.#release(entity);
    const isHoldingLeaver = [...this.#heldTargets.values()].some((targets) =>
      [...targets.values()].some((target) => leaving.has(target)),
    );
    if (!isHoldingLeaver) for (const entity of leaving) entity.destroy();

    this.#each(staying, (update) => this.#removeComponents(update));
    this.#each(staying, (update) => this.#writeComponents(update));
    this.#each(arriving, (update) => this.#enter(update));
    this.#each(staying, (update) => this.#link(update));
    if (isHoldingLeaver) for (const entity of leaving) entity.destroy();
    placements.forEach((placement, at) => {
      this.#place.path.splice(0, Infinity, 'order', at);
      this.#arrange(placement);
    });

    // No rollback covers a subclass's fields, so they go last, after a trial on a spare entity.
    const withFields = staying.filter(({ data }) => data.$fields !== undefined);
    this.#each(withFields, ({ entity, data }) => {
      const name = this.#catalogue.ofEntity(entity)?.name;
      const spare = name === undefined ? entity : blankEntity(this.#catalogue, name, this.#place);
      readOwnFields(entity, data, decoder, spare);
    });
    this.#each(withFields, ({ entity, data }) => readOwnFields(entity, data, decoder));
  }

  #each(updates: readonly Update[], write: (update: Update) => void): void {
    for (const update of updates) {
      this.#place.path.splice(0, Infinity, ...update.path);
      write(update);
    }
  }

  #unlink({ entity, links }: Update): void {
    for (const [entry, list] of links) {
      const before = entity.targets(entry.type as never).filter(this.#plan.isShared);
      const after = list.map(({ target }) => target);
      const kept = keptTargets(before, after);
      // A source that lost every link before it gained one would leave its queries and join again.
      if (kept.size === 0 && before.length > 0 && after.length > 0 && !this.#clearsFirst) {
        const held = this.#heldTargets.get(entity) ?? new Map<Entry, Entity>();
        this.#heldTargets.set(entity, held.set(entry, before[0]));
        kept.add(before[0]);
      }
      for (const target of before) if (!kept.has(target)) entity.remove(pairOf(entry, target));
    }
  }

  /** Removes a leaving entity's links to the source's entities that stay. */
  #release(entity: Entity): void {
    const { isShared, leaving } = this.#plan;
    for (const { kind, target } of partsOf(entity)) {
      const entry = this.#catalogue.ofKind(kind);
      if (entry && target && isShared(target) && !leaving.has(target))
        entity.remove(pairOf(entry, target));
    }
  }

  #removeComponents({ entity, components }: Update): void {
    const parts = partsOf(entity);
    const doomed = parts.filter(({ kind, value }) => {
      const entry = this.#catalogue.ofKind(kind);
      if (!entry || !components.has(entry)) return false;
      const next = components.get(entry);
      return !next || (this.#clearsFirst && this.#values.compare(entry, value, next)?.length !== 0);
    });
    if (doomed.length === 0) return;
    entity.remove(...doomed.map(typeOf));
    // Removing a class also removes the instances of its subclasses.
    const left = new Set(partsOf(entity).map(({ kind }) => kind));
    for (const part of parts)
      if (!left.has(part.kind) && !doomed.includes(part)) entity.addComponent(part.value);
  }

  #writeComponents({ entity, components }: Update): void {
    const parts = partsOf(entity);
    const inputs: object[] = [];
    for (const [entry, value] of components) {
      if (!value) continue;
      const live = parts.find(({ kind }) => this.#catalogue.ofKind(kind) === entry);
      if (live) {
        const keys = this.#values.compare(entry, live.value, value);
        this.#values.write(entity, entry, { type: typeOf(live) }, value, keys);
      } else if (Object.values(value).includes(undefined)) attach(entity, entry, value);
      else inputs.push(inputOf(entry, value));
    }
    if (inputs.length > 0) entity.add(...inputs);
  }

  /** An entity enters whole, even with its links to those that are still to come. */
  #enter({ entity, components, links, data }: Update): void {
    for (const [entry, value] of components) if (value) attach(entity, entry, value);
    readOwnFields(entity, data, this.#plan.decoder);
    for (const [entry, list] of links)
      for (const { value, target } of list) attach(entity, entry, value, target);
    this.#record.addAhead(entity, this.#plan.entering);
  }

  #link({ entity, links }: Update): void {
    for (const [entry, list] of links) {
      for (const { target, value } of list) {
        const type = pairOf(entry, target);
        const live = entity.get(type);
        const keys = live && this.#values.compare(entry, live, value);
        this.#values.write(entity, entry, { type, target }, value, keys);
        const held = target === list[0].target && this.#heldTargets.get(entity)?.get(entry);
        if (held) entity.remove(pairOf(entry, held));
      }
    }
  }

  #arrange({ entry, target, sources, before }: Placement): void {
    const pair = pairOf(entry, target);
    const row = before ? [...sources, before] : sources;
    if (new Set(row).size < row.length)
      this.#place.fail('INVALID_DATA', 'a source is listed twice', 'Keep one');
    if (!row.every((source) => source.has(pair))) {
      const cause = `a source has no ${entry.name} link to the target`;
      this.#place.fail('INVALID_DATA', cause, 'Leave replicated links to the source');
    }
    for (let at = sources.length - 1; at >= 0; at--) {
      const next = row.at(at + 1);
      if (nextShared(row[at], pair, this.#plan.isShared) !== next) placeSource(row[at], pair, next);
    }
  }
}
