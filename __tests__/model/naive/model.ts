import assert from 'node:assert';
import { Disabled, optional, World, type Entity } from 'rx-world';
import { NaiveEntity, type Cell } from './entity';
import { hasData, typeOf } from './kinds';
import {
  closure,
  linkType,
  relationNames,
  rulesOf,
  sourcesOf,
  targetsOf,
  type LinkTerm,
} from './links';
import { NaiveQuery, type TermSpec } from './query';
import type { Edit, Step } from './step';

export const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** A running callback of `update`, which writes directly to one component. */
export interface Visit {
  readonly entity: NaiveEntity;
  readonly cell: Cell;
  /** The number that was last announced. */
  announced: number;
}

/**
 * What the world should hold. A command writes here first and to the world second, so the model is
 * already right when a subscriber runs in the middle of the real write.
 */
export class Model {
  readonly world = new World();
  entities: NaiveEntity[] = [];
  readonly queries: NaiveQuery[] = [];
  /** The entities in the world, in order of entering. */
  living: NaiveEntity[] = [];
  /** The order of the latest step. */
  clock = 0;
  /** How many writes that will be rolled back are open. */
  supposing = 0;
  /** The innermost comes last. */
  readonly visits: Visit[] = [];
  /** The calls of `changed` among those writes, which outlive the rollback. */
  private readonly announcements: [NaiveEntity, Edit][] = [];
  /** The queries that were first made among writes that have been rolled back. */
  readonly lateQueries: NaiveQuery[] = [];
  private readonly made = new Set<unknown>();

  constructor(private readonly onStep: (step: Step) => void) {}

  create(): NaiveEntity {
    const entity = new NaiveEntity(`e${this.entities.length}`);
    this.entities.push(entity);
    return entity;
  }

  find(real: Entity): NaiveEntity {
    return this.entities.find((entity) => entity.real === real) ?? assert.fail('an unknown entity');
  }

  /** Chooses an entity to write to. Inside `update`, it is most often the one being visited. */
  choose(who: number, among = this.entities): NaiveEntity | undefined {
    const visited = this.visits.at(-1)?.entity;
    return visited && who < 9 && among.includes(visited) ? visited : among[who % among.length];
  }

  noteAnnounced(cell: Cell): void {
    for (const visit of this.visits) if (visit.cell === cell) visit.announced = cell.n;
  }

  step(entity: NaiveEntity, write: () => void, edit?: Edit, order = ++this.clock): void {
    const before = new Map(entity.places);
    const step: Step = {
      order,
      entity,
      wasAlive: entity.alive,
      before,
      linksBefore: entity.links,
      edit,
      outcomes: new Map(),
    };
    write();
    if (edit) this.noteAnnounced(edit.cell);
    if (!entity.alive && this.supposing === 0) {
      if (step.wasAlive) entity.hasLeft = true;
      else if (entity.hasLeft && entity.links === step.linksBefore) entity.isWrittenOutside = true;
    }
    if (!entity.alive) this.living = this.living.filter((other) => other !== entity);
    else if (!step.wasAlive) this.living = [...this.living, entity];
    for (const query of this.queries) query.apply(step);
    if (this.supposing === 0) this.onStep(step);
    else if (edit && edit.previous === undefined) this.announcements.push([entity, edit]);
  }

  /** Removes entities and all that they cascade to, at one moment. Returns how many went. */
  remove(entities: readonly NaiveEntity[]): number {
    const order = ++this.clock;
    const doomed = closure(entities, (entity) =>
      relationNames.flatMap((name) => {
        const { cascade } = rulesOf(name);
        if (cascade === 'targets') return targetsOf(entity, name);
        return cascade ? sourcesOf(this.living, { name, target: entity }) : [];
      }),
    );
    for (const target of doomed) {
      for (const source of this.living.filter((entity) => !doomed.has(entity))) {
        for (const link of source.links.filter((link) => link.target === target))
          this.step(
            source,
            () => (source.links = source.links.filter((other) => other !== link)),
            undefined,
            order,
          );
      }
    }
    for (const entity of doomed)
      this.step(entity, () => Object.assign(entity, { alive: false, links: [] }), undefined, order);
    return doomed.size;
  }

  /** Runs writes that no probe is told of, and then forgets them. They see no entity outside the world. */
  suppose(writes: () => void): void {
    const { living, entities } = this;
    const states = living.map((entity) => ({
      entity,
      links: entity.links,
      places: [...entity.places],
    }));
    const cells = living.flatMap(({ places, links }) => [
      ...places.values(),
      ...links.flatMap(({ cell }) => cell ?? []),
    ]);
    const numbers = cells.map(({ n }) => n);
    const visits = this.visits.map((visit) => ({ visit, announced: visit.announced }));
    const queryCount = this.queries.length;
    const lists = this.queries.map((query) => ({ query, length: query.history.length }));
    this.entities = entities.filter(({ alive }) => alive);
    const announced = this.announcements.length;
    this.supposing++;
    writes();
    this.supposing--;
    Object.assign(this, { living, entities });
    cells.forEach((cell, i) => (cell.n = numbers[i]!));
    for (const { entity, links, places } of states) {
      Object.assign(entity, { alive: true, links }).places.clear();
      for (const [place, cell] of places) entity.places.set(place, cell);
    }
    for (const { visit, announced } of visits) visit.announced = announced;
    for (const { query, length } of lists) {
      query.history.length = length;
      query.members = query.history.at(-1)!;
    }
    // Queries that were first made among the writes must be as if they were made now.
    for (const query of this.queries.splice(queryCount)) this.lateQueries.push(query);
    for (const [entity, edit] of this.announcements.splice(announced)) {
      if (living.includes(entity) && [...entity.places.values()].includes(edit.cell))
        this.step(entity, () => {}, edit);
    }
  }

  /** Learns the objects that the store made itself: a spawned entity, a component added by type. */
  learn(): void {
    for (const entity of this.entities) {
      entity.real ??= this.newest();
      for (const link of entity.links)
        if (link.cell) link.cell.value ??= entity.real.require(linkType(link));
      for (const [place, cell] of entity.places) {
        if (cell.value) continue;
        cell.value = entity.real.require(typeOf(place));
        assert(!hasData(place) || !this.made.has(cell.value), `two entities share one ${place}`);
        this.made.add(cell.value);
      }
    }
  }

  private newest(): Entity {
    const all = this.world.query(optional(Disabled)).entities;
    return all.reduce((a, b) => (a.id > b.id ? a : b));
  }

  /** A query starts in the world's order. One that names a target starts in the order of its sources. */
  private startingMembers(query: NaiveQuery): NaiveEntity[] {
    const { link } = query;
    const candidates = link?.target ? sourcesOf(this.living, link) : this.living;
    return candidates.filter((entity) => query.matches(entity));
  }

  query(terms: readonly TermSpec[], link?: LinkTerm): NaiveQuery {
    const query = new NaiveQuery(this.world, terms, link);
    const known = this.queries.find(
      (other) =>
        String(other.terms) === String(terms) &&
        other.link?.name === link?.name &&
        other.link?.target === link?.target,
    );
    if (known) {
      assert(known.real === query.real, 'the same terms gave another query');
      return known;
    }
    // A late query may share the list of one with the same members.
    const matching = this.startingMembers(query);
    const actual = query.real.entities.map((real) => this.find(real));
    const shared = this.queries.some((other) => sameItems(other.members, actual));
    const complete =
      actual.length === matching.length && matching.every((entity) => actual.includes(entity));
    query.setMembers(shared && complete ? actual : matching);
    this.queries.push(query);
    return query;
  }
}
