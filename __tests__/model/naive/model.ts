import assert from 'node:assert';
import { World, type Entity } from 'rx-world';
import { NaiveEntity } from './entity';
import { hasData, typeOf } from './kinds';
import { NaiveQuery, type TermSpec } from './query';
import type { Edit, Step } from './step';

export const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/**
 * What the world should hold. A command writes here first and to the world second, so the model is
 * already right when a subscriber runs in the middle of the real write.
 */
export class Model {
  readonly world = new World();
  readonly entities: NaiveEntity[] = [];
  readonly queries: NaiveQuery[] = [];
  /** The entities in the world, in order of entering. */
  living: NaiveEntity[] = [];
  /** The order of the latest step. */
  clock = 0;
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

  step(entity: NaiveEntity, write: () => void, edit?: Edit, order = ++this.clock): void {
    const before = new Map(entity.places);
    const step: Step = { order, entity, wasAlive: entity.alive, before, edit, outcomes: new Map() };
    write();
    if (!entity.alive) this.living = this.living.filter((other) => other !== entity);
    else if (!step.wasAlive) this.living = [...this.living, entity];
    for (const query of this.queries) query.apply(step);
    this.onStep(step);
  }

  /** Learns the objects that the store made itself: a spawned entity, a component added by type. */
  learn(): void {
    for (const entity of this.entities) {
      entity.real ??= this.world.query().entities.at(-1)!;
      for (const [place, cell] of entity.places) {
        if (cell.value) continue;
        cell.value = entity.real.require(typeOf(place));
        assert(!hasData(place) || !this.made.has(cell.value), `two entities share one ${place}`);
        this.made.add(cell.value);
      }
    }
  }

  query(terms: readonly TermSpec[]): NaiveQuery {
    const query = new NaiveQuery(this.world, terms);
    const known = this.queries.find((other) => String(other.terms) === String(terms));
    if (known) {
      assert(known.real === query.real, 'the same terms gave another query');
      return known;
    }
    // A late query starts in the world's order, or shares the list of one with the same members.
    const matching = this.living.filter((entity) => query.matches(entity));
    const actual = query.real.entities.map((real) => this.find(real));
    const shared = this.queries.some((other) => sameItems(other.members, actual));
    const complete =
      actual.length === matching.length && matching.every((entity) => actual.includes(entity));
    query.setMembers(shared && complete ? actual : matching);
    this.queries.push(query);
    return query;
  }
}
