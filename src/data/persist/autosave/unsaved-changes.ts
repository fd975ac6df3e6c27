import type { Observable } from 'rxjs';
import type { World } from '../../../index';
import {
  isEntityWrite,
  RevertibleList,
  RevertibleValue,
  type EntityWrite,
  type StreamOutput,
  type WorldInternals,
  type Write,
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
    // Adding or removing an entity that is not stored matters only if a stored link goes with the
    // entity. The write lists those links only after its listeners have been called.
    const unstoredEntityWrites = new RevertibleList<EntityWrite>(output);

    const advanceRevision = (): void => {
      this.#highestRevision++;
      revision.value = this.#highestRevision;
    };
    const onWrite = (write: Write): void => {
      const isStoredKind = !isEntityWrite(write) && part.coversKind(write.kind);
      if (isStoredKind || part.covers(write.entity)) advanceRevision();
      else if (isEntityWrite(write)) unstoredEntityWrites.push(write);
      else return;
      output.invalidate();
    };

    output.addTeardown(...internals.listenToWrites(onWrite, (kind) => !!typeTable.ofKind(kind)));
    output.refresh = () => {
      if (unstoredEntityWrites.items.some(({ links }) => links.length > 0)) advanceRevision();
      unstoredEntityWrites.clear();
      if (world.isDisposed || revision.value === this.#handledRevision) return;
      this.#handledRevision = revision.value;
      output.emit();
    };
  }
}
