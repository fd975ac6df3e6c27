import type { Observable } from 'rxjs';
import type { World } from '../../../index';
import { isEntityWrite, type EntityWrite, type WorldInternals } from '../../../internal';
import type { TypeTable } from '../../codec';
import type { StoredPart } from './stored-part';

/** Notices the writes that make a save out of date. */
export class Changes {
  /**
   * Nothing on subscribe, then a value after each batch or frame that leaves something unsaved.
   * Completes when the world is disposed, without a value for its emptying. Subscribe once.
   */
  readonly unsaved$: Observable<void>;
  #revision = 0;
  #lastRevision = 0;
  /** The last one that was saved or told of. */
  #seenRevision = 0;
  /** Passages that matter only if a stored link went with the entity, which is known later. */
  #doubtful: EntityWrite[] = [];

  constructor(world: World, record: WorldInternals, catalogue: TypeTable, part: StoredPart) {
    this.unsaved$ = record.stream((output) => {
      output.addTeardown(
        ...record.listenToWrites(
          (write) => {
            if (!isEntityWrite(write) && !part.coversKind(write.kind) && !part.covers(write.entity))
              return;
            const [revision, doubtful] = [this.#revision, this.#doubtful];
            if (isEntityWrite(write) && !part.covers(write.entity)) {
              doubtful.push(write);
              output.onRollback(() => doubtful.pop());
            } else {
              this.#revision = ++this.#lastRevision;
              output.onRollback(() => (this.#revision = revision));
            }
            output.invalidate();
          },
          (kind) => !!catalogue.ofKind(kind),
        ),
      );
      output.refresh = () => {
        if (this.#doubtful.some(({ links }) => links.length > 0))
          this.#revision = ++this.#lastRevision;
        this.#doubtful = [];
        if (world.isDisposed || this.#revision === this.#seenRevision) return;
        this.#seenRevision = this.#revision;
        output.emit();
      };
    });
  }

  /** Differs after each write that a save would store. */
  get revision(): number {
    return this.#revision;
  }

  /** Notes that the writes so far need no further save. */
  markSaved(): void {
    this.#seenRevision = this.#revision;
  }
}
