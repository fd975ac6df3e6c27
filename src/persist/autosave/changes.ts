import type { Observable } from 'rxjs';
import type { Entity, World } from '../../index';
import { isPassage, partsOf, type Passage, type WorldRecord } from '../../internal';
import type { Catalogue } from '../saving/registry';

/** Notices the writes that make a save out of date. */
export class Changes {
  /**
   * Nothing on subscribe, then a value after each batch or frame that leaves something unsaved.
   * Completes when the world is disposed, without a value for its emptying. Subscribe once.
   */
  readonly unsaved$: Observable<void>;
  readonly #catalogue: Catalogue;
  #revision = 0;
  #lastRevision = 0;
  /** The last one that was saved or told of. */
  #seenRevision = 0;
  /** Passages that matter only if a stored link went with the entity, which is known later. */
  #doubtful: Passage[] = [];

  constructor(world: World, record: WorldRecord, catalogue: Catalogue) {
    this.#catalogue = catalogue;
    this.unsaved$ = record.stream((outlet) => {
      outlet.own(
        ...record.tap(
          (write) => {
            const [revision, doubtful] = [this.#revision, this.#doubtful];
            if (isPassage(write) && !this.isStored(write.entity)) {
              doubtful.push(write);
              outlet.onRollback(() => doubtful.pop());
            } else {
              this.#revision = ++this.#lastRevision;
              outlet.onRollback(() => (this.#revision = revision));
            }
            outlet.invalidate();
          },
          (kind) => !!catalogue.ofKind(kind),
        ),
      );
      outlet.refresh = () => {
        if (this.#doubtful.some(({ links }) => links.length > 0))
          this.#revision = ++this.#lastRevision;
        this.#doubtful = [];
        if (world.isDisposed || this.#revision === this.#seenRevision) return;
        this.#seenRevision = this.#revision;
        outlet.emit();
      };
    });
  }

  /** Whether an entity is of a registered class, or has a registered component or link. */
  isStored(entity: Entity): boolean {
    const catalogue = this.#catalogue;
    return (
      !!catalogue.ofEntity(entity) || partsOf(entity).some(({ kind }) => catalogue.ofKind(kind))
    );
  }

  /** Notes that the writes so far need no further save. */
  markSaved(): void {
    this.#seenRevision = this.#revision;
  }
}
