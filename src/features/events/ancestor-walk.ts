import type { Entity } from '../../core/entity/entity';
import { indexOf, withRoomFor } from '../../core/storage/entity-data';
import { statePerStore } from '../../core/storage/store';
import type { RelationKind } from '../relation/relation-kind';

/**
 * Walks an entity's ancestors in the order of `ancestors`, without making garbage. One walk serves
 * all of a world's events, because no subscriber runs while an event is being queued.
 */
class AncestorWalk {
  /** The target, then the ancestors that have been found so far. */
  readonly #found: (Entity | undefined)[] = [];
  /** By entity index: 1 for an entity in `#found`. */
  #marks: Int32Array = new Int32Array(0);
  #foundCount = 0;
  #position = 0;

  readonly #add = (entity: Entity): void => {
    const index = indexOf(entity);
    this.#marks = withRoomFor(this.#marks, index);
    if (this.#marks[index] === 1) return;
    this.#marks[index] = 1;
    this.#found[this.#foundCount++] = entity;
  };

  start(target: Entity): void {
    this.#add(target);
  }

  /** The next ancestor. The caller goes on until there is none, which ends the walk. */
  next(relation: RelationKind): Entity | undefined {
    relation.outgoing(this.#found[this.#position++]!)?.forEachTarget(this.#add);
    if (this.#position < this.#foundCount) return this.#found[this.#position];
    this.#clear();
    return undefined;
  }

  #clear(): void {
    for (let i = 0; i < this.#foundCount; i++) {
      this.#marks[indexOf(this.#found[i]!)] = 0;
      this.#found[i] = undefined;
    }
    this.#foundCount = 0;
    this.#position = 0;
  }
}

export const ancestorWalkOf = /* @__PURE__ */ statePerStore(() => new AncestorWalk());
