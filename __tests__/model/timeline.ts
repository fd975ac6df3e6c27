import assert from 'node:assert';
import { derive$, Disabled, optional, type Entity, type Read } from 'rx-world';
import { createHistory, transaction, type UndoHistory } from 'rx-world/persist';
import { scope } from './commands/scopes';
import { compareEntity } from './compare';
import type { NaiveEntity } from './naive/entity';
import { hasData, typeNames, typeOf } from './naive/kinds';
import { relationNames, relations, rulesOf } from './naive/links';
import type { Command, Simulation } from './simulation';

/** One move through a history. A failed move is made inside two transactions that throw. */
export type Move = 'undo' | 'redo' | 'failed undo' | 'failed redo';

/** Each entity in the world, with a text that names its component objects, numbers and links. */
type State = Map<NaiveEntity, { components: string; links: string }>;

const dataTypes = typeNames.filter(hasData);

/** Records the state after each step of a history, and checks that undo and redo return to it. */
export class Timeline {
  private readonly history: UndoHistory;
  private readonly ids = new Map<object, number>();
  private readonly states: State[];

  constructor(private readonly simulation: Simulation) {
    this.history = createHistory(simulation.world, { limit: Infinity });
    this.states = [this.state()];
  }

  /** Runs a command as one batch, which is one step or none. */
  record(command: Command): void {
    const { simulation, history, states } = this;
    const { model, world } = simulation;
    history.markSaved();
    simulation.run([
      { run: () => world.batch(() => simulation.inside('batch', () => simulation.run([command]))) },
    ]);
    for (const entity of model.entities) compareEntity(model, entity);
    if (model.entities.some((entity) => entity.isWrittenOutside)) this.restart();
    else if (history.isDirty) states.push(this.state());
    else this.expectState(states.length - 1, 'a command that made no step');
  }

  /** Makes the moves, then undoes and redoes everything. The model does not follow, so its probes end. */
  travel(moves: readonly Move[]): void {
    const { simulation, history, states } = this;
    const { world } = simulation;
    for (const probe of simulation.listening) probe.subscription.unsubscribe();
    history.markSaved();
    const checkFollowers = this.follow();
    const last = states.length - 1;
    const whole = (move: Move) => Array<Move>(last + 1).fill(move);
    let position = last;
    for (const move of [...moves, ...whole('undo'), ...whole('redo')]) {
      const isUndo = move.endsWith('undo');
      const isPossible = isUndo ? position > 0 : position < last;
      const go = () =>
        assert((isUndo ? history.undo() : history.redo()) === isPossible, `the result of ${move}`);
      if (move.startsWith('failed')) {
        scope(true, (end) => transaction(world, () => transaction(world, () => [go(), end()])));
      } else {
        go();
        if (isPossible) position += isUndo ? -1 : 1;
      }
      if (isPossible) simulation.count(move);
      this.expectState(position, move);
      assert(history.isDirty === (position !== last), `isDirty after ${move}`);
      checkFollowers();
    }
    world.dispose();
  }

  /** A history does not record writes to an entity that has left, so earlier states are out of reach. */
  private restart(): void {
    for (const entity of this.simulation.model.entities) entity.isWrittenOutside = false;
    this.history.clear();
    this.states.splice(0, Infinity, this.state());
  }

  /** Follows each query by a reader and by `derive$`, and returns a check that both are current. */
  private follow(): () => void {
    const { model, world } = this.simulation;
    const numbers = (read: Read, entity: Entity) =>
      [entity.id, ...dataTypes.map((type) => read.optional(entity, typeOf(type))?.n)].join();
    const checks = model.queries.map(({ real }) => {
      const compute = (read: Read) => read(real).map((entity) => numbers(read, entity));
      let derived: string[] = [];
      derive$(world, compute).subscribe((rows) => (derived = rows));
      const reader = real.reader();
      const copies = new Map<Entity, string>();
      return () => {
        const rows = new Map<Entity, string>();
        real.each((entity, ...values) => {
          rows.set(entity, values.map((value) => this.describe(value as object)).join());
        });
        const { added, removed, changed } = reader.read();
        for (const entity of removed) assert(copies.delete(entity), 'a reader removed a stranger');
        for (const entity of [...added, ...changed]) copies.set(entity, rows.get(entity)!);
        assert(copies.size === rows.size, 'a reader has the wrong members');
        for (const [entity, row] of rows) assert(copies.get(entity) === row, 'a reader is stale');
        const present = real.entities.map((entity) =>
          [entity.id, ...dataTypes.map((type) => entity.get(typeOf(type))?.n)].join(),
        );
        assert(derived.join('|') === present.join('|'), 'derive$ is stale');
      };
    });
    const check = () => checks.forEach((each) => each());
    check();
    return check;
  }

  private expectState(position: number, cause: string): void {
    const lines = (state: State) =>
      [...state]
        .map(([{ label }, { components, links }]) => [label, components, links].join(' '))
        .sort()
        .join('\n');
    const found = lines(this.state());
    const recorded = lines(this.states[position]!);
    assert(found === recorded, `${cause} gave\n${found}\nnot state ${position}:\n${recorded}`);
  }

  private state(): State {
    const { model, world } = this.simulation;
    const label = (real: Entity) => model.find(real).label;
    const state: State = new Map();
    for (const real of world.query(optional(Disabled))) {
      const components = typeNames
        .filter((type) => real.has(typeOf(type)))
        .map((type) => (hasData(type) ? `${type}${this.describe(real.get(typeOf(type)))}` : type));
      const links = relationNames.flatMap((name) => [
        ...real.targets(relations[name]).map((target) => {
          const data = rulesOf(name).data && real.get(relations[name](target));
          return `${name}>${label(target)}${this.describe(data)}`;
        }),
        ...real.sources(relations[name]).map((source) => `${name}<${label(source)}`),
      ]);
      state.set(model.find(real), { components: components.join(), links: links.join() });
    }
    return state;
  }

  /** Names an object by its identity and its number. */
  private describe(value: object | undefined): string {
    if (!value) return '';
    if (!this.ids.has(value)) this.ids.set(value, this.ids.size);
    return `#${this.ids.get(value)}=${(value as { n?: number }).n}`;
  }
}
