import type { Observable } from 'rxjs';
import type { World } from '../../../index';
import {
  RevertibleValue,
  type PartListener,
  type StreamOutput,
  type WorldInternals,
} from '../../../internal';
import type { TypeTable } from '../../codec';
import type { StoredPart } from './stored-part';

interface Setup {
  readonly world: World;
  readonly internals: WorldInternals;
  readonly typeTable: TypeTable;
  readonly part: StoredPart;
}

/** Notices the writes that make a save out of date. */
export class UnsavedChanges {
  /**
   * Nothing on subscribe, then a value after each batch or frame that leaves something unsaved.
   * Completes when the world is disposed, with no value for the entities that this removes.
   * Subscribe once.
   */
  readonly unsaved$: Observable<void>;
  readonly #setup: Setup;
  /** Absent until `unsaved$` has its subscriber. */
  #revision: RevertibleValue<number> | undefined;
  #highestRevision = 0;
  /** The last revision that was saved, or for which `unsaved$` emitted. */
  #handledRevision = 0;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.unsaved$ = setup.internals.stream((output) => this.#connect(output));
  }

  /** Differs after each write that a save would store. */
  get revision(): number {
    return this.#revision?.value ?? 0;
  }

  /** Notes that the writes so far need no further save. */
  markSaved(): void {
    this.#handledRevision = this.revision;
  }

  #connect(output: StreamOutput<void>): void {
    const { world, internals, typeTable, part } = this.#setup;
    const revision = new RevertibleValue(output, 0);
    this.#revision = revision;

    const advanceRevision = (): void => {
      this.#highestRevision++;
      revision.value = this.#highestRevision;
      output.invalidate();
    };
    const listener: PartListener = {
      onPartWrite(entity, kind) {
        if (part.coversKind(kind) || part.covers(entity)) advanceRevision();
      },
      onEntityWrite(entity) {
        if (part.covers(entity)) advanceRevision();
      },
      // An entity that was stored only for its links has lost them by the time that it leaves.
      onLinkLeave: advanceRevision,
    };

    output.addTeardown(...internals.listenToParts((kind) => !!typeTable.ofKind(kind), listener));
    output.refresh = () => {
      if (world.isDisposed || revision.value === this.#handledRevision) return;
      this.#handledRevision = revision.value;
      output.emit();
    };
  }
}
