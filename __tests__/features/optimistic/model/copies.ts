import { World } from 'rx-world';
import { autosave, load, save } from 'rx-world/persist';
import { createReplica, patches$ } from 'rx-world/sync';
import { VirtualTimeScheduler } from 'rxjs';
import { expectSame } from './expect-same';
import { Flag, readLinkOrder, readWorld, registry } from './schema';
import { copyOf, dataOf, idsOf, removeWithoutCascade, type State } from './state';

/** What must hold a world's base: a save, an autosave, a replica, and a replica of one query. */
export class Copies {
  readonly #world: World;
  readonly #storage = new Map<string, string>();
  readonly #scheduler = new VirtualTimeScheduler();
  readonly #replica = new World();
  readonly #flaggedReplica = new World();
  /** Most commands leave the base as it was, and so its text is loaded only once. */
  readonly #loaded = new Map<string, World>();
  readonly #errors: unknown[] = [];

  constructor(world: World) {
    this.#world = world;
    autosave(world, registry, { key: 'model', storage: this.#storage, scheduler: this.#scheduler });
    this.#replicate(this.#replica, {});
    this.#replicate(this.#flaggedReplica, { query: world.query(Flag) });
  }

  check(base: State): void {
    const data = dataOf(base);
    expectSame('the errors of patches', this.#errors.map(String), []);
    expectSame('the replica', readWorld(this.#replica), data);
    const saved = this.#load(save(this.#world, registry));
    expectSame('the save', readWorld(saved), data);
    expectSame(
      'the order of links in the replica',
      readLinkOrder(this.#replica),
      readLinkOrder(saved),
    );
    const flagged = copyOf(base);
    for (const id of idsOf(base)) if (!base[id].Flag) removeWithoutCascade(flagged, id);
    expectSame('the replica of a query', readWorld(this.#flaggedReplica), dataOf(flagged));
    this.#scheduler.flush();
    this.checkAutosave(base);
  }

  checkAutosave(base: State): void {
    const text = this.#storage.get('model') ?? '[]';
    expectSame('the autosave', readWorld(this.#load(text)), dataOf(base));
  }

  #load(text: string): World {
    if (!this.#loaded.has(text)) {
      const world = new World();
      load(world, registry, text);
      this.#loaded.set(text, world);
    }
    return this.#loaded.get(text)!;
  }

  #replicate(target: World, options: Parameters<typeof patches$>[2]): void {
    const replica = createReplica(target, registry);
    patches$(this.#world, registry, options).subscribe({
      next: (patch) => {
        try {
          replica.apply(patch);
        } catch (error) {
          this.#errors.push(error);
        }
      },
      error: (error: unknown) => this.#errors.push(error),
    });
  }
}
