import { World, type Entity } from 'rx-world';
import { createHistory, type UndoHistory } from 'rx-world/persist';
import type { PendingChange } from 'rx-world/sync';
import { run, type Command } from './commands';
import { Copies } from './copies';
import { expectSame } from './expect-same';
import { NaiveLayers } from './naive-layers';
import { idOf, Name, readLinkOrder, readWorld } from './schema';
import { dataOf, type State } from './state';
import { Subscribers } from './subscribers';
import { Writer } from './writes';

/** A world and its model, which are compared after each command. */
export class Simulation {
  readonly world = new World();
  readonly model = new NaiveLayers();
  readonly history: UndoHistory = createHistory(this.world);
  /** By the name that the model has for each. */
  readonly changes: PendingChange[] = [];
  /** What has been done, for the message of a failure. */
  readonly log: string[] = [];
  /** Whether the running command has written remotely. */
  hasRemoteWrites = false;
  /** By id. */
  readonly #entities: Entity[] = [];
  readonly #subscribers = new Subscribers(this.world);
  readonly #copies = new Copies(this.world);

  writerOn(state: State): Writer {
    return new Writer(this.world, this.#entities, this.log, state);
  }

  /** Runs the commands, and then disposes the world with whatever is still pending. */
  run(commands: readonly Command[]): void {
    try {
      for (const command of commands) this.#runAndCheck(command);
      this.world.dispose();
      for (const change of this.changes) change.reject();
      this.#copies.checkAutosave(this.model.base);
    } catch (error) {
      throw new Error(`${this.log.join('\n')}\n${(error as Error).stack}`, { cause: error });
    }
  }

  #runAndCheck(command: Command): void {
    const { world, model, history } = this;
    const before = model.shown;
    const baseBefore = model.base;
    const rowsBefore = this.#rows();
    const linksBefore = readLinkOrder(world);
    // A change's own work is a batch like any other, and so is a remote write with nothing pending.
    const isNet =
      command.type !== 'optimistic' &&
      (command.type === 'failed transaction' || model.layers.length > 0);
    run(this, command);
    expectSame('the world', readWorld(world), dataOf(model.shown));
    this.#copies.check(model.base);
    expectSame('the world after saving', readWorld(world), dataOf(model.shown));

    const strangers = world.query(Name).entities.filter((e) => this.#entities[idOf(e)] !== e);
    expectSame('the entities that were replaced', strangers.map(idOf), []);
    const stays = (id: number): boolean => id in before && id in model.shown;
    expectSame('the order of rows', this.#rows().filter(stays), rowsBefore.filter(stays));

    // A link that is confirmed out of order joins the base ahead of the older pending links.
    const isOutOfOrder = 'which' in command && model.base !== baseBefore && model.layers.length > 0;
    if (!isOutOfOrder) this.#checkLinkOrder(linksBefore, command);

    this.#subscribers.check(before, model, { isNet });
    this.#subscribers.watchEntities(this.#entities);

    const { undo, redo } = model.steps;
    const flags = { canUndo: undo.length > 0, canRedo: redo.length > 0 };
    expectSame('the history', { canUndo: history.canUndo, canRedo: history.canRedo }, flags);
    if (this.hasRemoteWrites) this.#forgetSteps();
  }

  /** A command that can remove a link and make it again may put that link last. No other moves any. */
  #checkLinkOrder(before: Record<string, number[]>, command: Command): void {
    if ('writes' in command && command.writes?.some(({ op }) => op === 'add')) return;
    for (const [slot, sources] of Object.entries(readLinkOrder(this.world))) {
      const old = (before[slot] ?? []).filter((id) => sources.includes(id));
      expectSame(
        `the order of ${slot}`,
        sources.filter((id) => old.includes(id)),
        old,
      );
    }
  }

  /** The model undoes by going back to an earlier base, so it cannot pass over remote writes. */
  #forgetSteps(): void {
    this.history.clear();
    this.model.steps = { undo: [], redo: [] };
    this.hasRemoteWrites = false;
  }

  #rows(): number[] {
    return this.world.query(Name).entities.map(idOf);
  }
}
