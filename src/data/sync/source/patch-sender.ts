import type { Entity, World } from '../../../index';
import type { StreamOutput } from '../../../internal';
import { FollowedEntities } from './followed-entities';
import type { Selection } from './options';
import type { PatchBuilder } from './patch-builder';
import { SentState } from './sent-state';
import type { SharedEntities } from './shared-entities';
import { ONLY_ALL_PARTS, type DirtyParts, type Follower, type SharedEntity } from './shared-parts';

interface Options<Patch> {
  readonly world: World;
  readonly selection: Selection;
  readonly sharedEntities: SharedEntities;
  readonly output: StreamOutput<Outcome<Patch>>;
  readonly createBuilder: () => PatchBuilder<Patch>;
}

/** An error waits in the queue like a patch, so that no subscriber runs while patches are being made. */
export type Outcome<Patch> = { readonly patch: Patch } | { readonly error: unknown };

/** Makes and numbers the patches of one subscription. A value that cannot be encoded ends this one alone. */
export class PatchSender<Patch> implements Follower {
  readonly followed: FollowedEntities;
  readonly #output: StreamOutput<Outcome<Patch>>;
  readonly #createBuilder: () => PatchBuilder<Patch>;
  readonly #sentState: SentState;
  readonly #stream = Math.random().toString(36).slice(2);
  #sequence = 0;
  #builder: PatchBuilder<Patch> | undefined;
  #failure: { readonly error: unknown } | undefined;

  constructor({ world, selection, sharedEntities, output, createBuilder }: Options<Patch>) {
    this.followed = new FollowedEntities(this, sharedEntities);
    this.#output = output;
    this.#createBuilder = createBuilder;
    this.#sentState = new SentState(world, selection, this.followed);
  }

  get isSending(): boolean {
    return this.#builder !== undefined;
  }

  /** The first patch, which holds all of these entities. */
  fullStateOf(entities: readonly Entity[]): Outcome<Patch> {
    for (const entity of entities) {
      const { shared, position } = this.followed.follow(entity);
      this.send(shared, position, ONLY_ALL_PARTS);
    }
    return this.#takePatch()!;
  }

  onRollback(revert: () => void): void {
    this.#output.onRollback(revert);
  }

  noteMove({ entity }: SharedEntity): void {
    this.#sentState.noteMove(entity);
  }

  send(shared: SharedEntity, position: number, dirtyParts: DirtyParts): void {
    this.#builder ??= this.#createBuilder();
    if (this.#failure) return;
    try {
      this.#sentState.update(shared, position, dirtyParts, this.#builder);
    } catch (error) {
      this.#failure = { error };
    }
  }

  finishPatch(): void {
    const outcome = this.#takePatch();
    if (outcome) this.#output.emit(outcome);
  }

  #takePatch(): Outcome<Patch> | undefined {
    const builder = this.#builder!;
    const sequence = this.#sequence;
    this.#builder = undefined;
    if (this.#failure) return this.#failure;
    const findings = this.#sentState.takeFindings();
    if (!findings && sequence > 0) return undefined;
    this.#sequence++;
    return { patch: builder.build({ stream: this.#stream, sequence, ...findings }) };
  }
}
