import { createIndex, createView, linkAdded$, linkRemoved$ } from 'rx-world';
import type { Entity, World } from 'rx-world';
import { isPending$ } from 'rx-world/sync';
import type { Observable } from 'rxjs';
import { expectSame, isSame } from './expect-same';
import type { NaiveLayers } from './naive-layers';
import { COMPONENTS, idOf, Issue, Name, RELATIONS, typeOf } from './schema';
import { difference, idsOf, targetOf, type State } from './state';

/** A state stream, with what it emitted during the last command. */
interface Watch {
  readonly subject: string;
  readonly heard: unknown[];
  readonly expected: (state: State, model: NaiveLayers) => unknown;
  /** What the stream may tell apart, besides its value. */
  readonly instanceIn?: (state: State) => unknown;
  last: unknown;
  isComplete: boolean;
}

/** Subscribes to a world's streams, and checks what each command made them emit. */
export class Subscribers {
  #events: string[] = [];
  #watches: Watch[] = [];
  readonly #watchedEntities = new Set<Entity>();
  readonly #queryChanges: Record<'added' | 'removed' | 'changed', number[]>[] = [];

  constructor(world: World) {
    const note = (event: string) => this.#events.push(event);
    world.entityAdded$([Name]).subscribe((entity) => note(`enter ${idOf(entity)}`));
    world.entityRemoved$([Name]).subscribe((entity) => note(`leave ${idOf(entity)}`));
    for (const name of Object.keys(COMPONENTS)) {
      const type = typeOf(name, []);
      world.componentAdded$(type).subscribe(({ entity }) => note(`add ${idOf(entity)} ${name}`));
      world.componentRemoved$(type).subscribe((e) => note(`remove ${idOf(e.entity)} ${name}`));
      world.componentChanged$(type).subscribe((e) => note(`change ${idOf(e.entity)} ${name}`));
    }
    for (const [name, type] of Object.entries(RELATIONS)) {
      for (const [op, link$] of Object.entries({ add: linkAdded$, remove: linkRemoved$ }))
        link$(world, type).subscribe((e) =>
          note(`${op} ${idOf(e.source)} ${name} ${idOf(e.target)}`),
        );
    }
    world.query(Issue).changes$.subscribe(({ added, removed, changed }) => {
      const lists = { added: sortedIds(added), removed: sortedIds(removed) };
      this.#queryChanges.push({ ...lists, changed: sortedIds(changed) });
    });
    this.#queryChanges.length = 0;
    this.#watchIssues(world);
  }

  #watchIssues(world: World): void {
    const issuesIn = (state: State) => idsOf(state).filter((id) => state[id].Issue);
    const keyIn = (state: State, id: number) => state[id].Issue.fields.key!;
    const view = createView(world.query(Issue), { sortBy: (_entity, { key }) => key });
    this.#watch(view.entities$, (entities) => entities.map(idOf), {
      subject: 'a view',
      expected: (state) => issuesIn(state).sort((a, b) => keyIn(state, a) - keyIn(state, b)),
    });
    const byKey = createIndex(world, Issue, ({ key }) => key, { unique: true });
    for (const key of [1, 2, 3]) {
      this.#watch(byKey.get$(key), (entity) => entity && idOf(entity), {
        subject: `the index at ${key}`,
        expected: (state) => issuesIn(state).find((id) => keyIn(state, id) === key),
      });
    }
  }

  /** Subscribes to the streams of each entity that has entered since the last call. */
  watchEntities(entities: readonly Entity[]): void {
    for (const entity of this.#watchedEntities)
      if (!entity.isAlive) this.#watchedEntities.delete(entity);
    for (const entity of entities) {
      if (!entity.isAlive || this.#watchedEntities.has(entity)) continue;
      this.#watchedEntities.add(entity);
      const id = idOf(entity);
      this.#watch(isPending$(entity), (answer) => answer, {
        subject: `isPending$ of ${id}`,
        expected: (state, model) => (state[id] ? model.isPending(id) : GONE),
      });
      for (const slot of ['Issue', 'Point', 'Heat']) {
        this.#watch(entity.component$(typeOf(slot, [])), (value) => value && { ...value }, {
          subject: `component$ of ${id} ${slot}`,
          expected: (state) => (state[id] ? state[id][slot]?.fields : GONE),
          instanceIn: (state) => state[id][slot]?.instance,
        });
      }
    }
  }

  /** With `isNet`, the event streams too must have told of the net difference alone. */
  check(before: State, model: NaiveLayers, { isNet }: { isNet: boolean }): void {
    const after = model.shown;
    const events = this.#events.splice(0);
    if (isNet) expectSame('the events', events.sort(), eventsBetween(before, after).sort());
    expectSame('changes$', this.#queryChanges.splice(0), queryChangesBetween(before, after));
    for (const watch of this.#watches) {
      const expected = watch.expected(after, model);
      expectSame(`whether ${watch.subject} is complete`, watch.isComplete, expected === GONE);
      if (watch.isComplete) continue;
      const isReplaced = watch.instanceIn?.(before) !== watch.instanceIn?.(after);
      const differs = isReplaced || !isSame(watch.last, expected);
      expectSame(watch.subject, watch.heard.splice(0), differs ? [expected] : []);
      watch.last = expected;
    }
    this.#watches = this.#watches.filter(({ isComplete }) => !isComplete);
  }

  #watch<T>(
    state$: Observable<T>,
    read: (value: T) => unknown,
    rules: Pick<Watch, 'subject' | 'expected' | 'instanceIn'>,
  ): void {
    const watch: Watch = { ...rules, heard: [], last: undefined, isComplete: false };
    state$.subscribe({
      next: (value) => watch.heard.push(read(value)),
      complete() {
        watch.isComplete = true;
      },
    });
    watch.last = watch.heard.pop();
    this.#watches.push(watch);
  }
}

/** What an entity's stream is expected to give once the entity has left. */
const GONE = Symbol('gone');

const sortedIds = (entities: readonly Entity[]): number[] =>
  entities.map(idOf).sort((a, b) => a - b);

function eventsBetween(before: State, after: State): string[] {
  const events = difference(before, after).flatMap(({ op, id, slot }) => {
    if (op === 'spawn') return [`enter ${id}`];
    if (op === 'destroy')
      return [`leave ${id}`, ...Object.keys(before[id]).map((part) => `remove ${id} ${part}`)];
    if (op === 'remove') return [`remove ${id} ${slot}`];
    if (!before[id]?.[slot!]) return [`add ${id} ${slot}`];
    return targetOf(slot) === undefined ? [`change ${id} ${slot}`] : [];
  });
  return [...new Set(events)];
}

function queryChangesBetween(before: State, after: State): object[] {
  const ids = idsOf({ ...before, ...after }).filter(
    (id) => !isSame(before[id]?.Issue, after[id]?.Issue),
  );
  const added = ids.filter((id) => !before[id]?.Issue);
  const removed = ids.filter((id) => !after[id]?.Issue);
  const changed = ids.filter((id) => !added.includes(id) && !removed.includes(id));
  return ids.length > 0 ? [{ added, removed, changed }] : [];
}
