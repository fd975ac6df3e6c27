import type { Kind, Part } from '../component/kind';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import type { Store } from '../storage/store';

/** A write that must come first, such as taking a unique component from its last holder. */
export type Preparation = () => void;

/** A rule of one world for one type. It refuses a write by throwing, and changes nothing itself. */
export interface Guard {
  /**
   * Asked before an entity gets a component in the world: by adding it, or by entering with it.
   * The preparation runs once every guard has agreed.
   */
  checkAdd(entity: Entity, kind: Kind, value: object): Preparation | void;
  /**
   * Asked about fields that were just written, before any listener hears of them. If the guard
   * refuses the fields of a `set` or an `update`, they are put back.
   */
  checkEdit?(entity: Entity, kind: Kind, value: object): void;
}

const NO_GUARDS: readonly Guard[] = [];

/** A world's guards by type, so that a write asks only those of its own kind. */
export class Guards {
  readonly #byType = new Map<unknown, readonly Guard[]>();
  /** By the id of the kind. */
  #byKind: (readonly Guard[] | undefined)[] = [];
  #count = 0;

  /** Returns the function that removes the guard. */
  add(type: ComponentType, guard: Guard): () => void {
    this.#replace(type, [...(this.#byType.get(type) ?? []), guard]);
    return () =>
      this.#replace(type, this.#byType.get(type)?.filter((other) => other !== guard) ?? []);
  }

  of(kind: Kind): readonly Guard[] {
    if (this.#count === 0) return NO_GUARDS;
    this.#byKind[kind.id] ??= kind.types.flatMap((type) => this.#byType.get(type) ?? []);
    return this.#byKind[kind.id]!;
  }

  #replace(type: ComponentType, guards: readonly Guard[]): void {
    this.#count += guards.length - (this.#byType.get(type)?.length ?? 0);
    if (guards.length > 0) this.#byType.set(type, guards);
    else this.#byType.delete(type);
    this.#byKind = [];
  }
}

export const NO_PREPARATIONS: readonly Preparation[] = [];

/** Throws if a guard refuses to let the entity have this value. */
export function askGuards(
  { guards }: Store,
  entity: Entity,
  kind: Kind,
  value: object,
): readonly Preparation[] {
  let preparations = NO_PREPARATIONS;
  for (const guard of guards.of(kind)) {
    const preparation = guard.checkAdd(entity, kind, value);
    if (preparation) preparations = [...preparations, preparation];
  }
  return preparations;
}

/** Makes the preparations. Their events wait, and go out with those of the write that follows. */
export function prepare({ queue }: Store, preparations: readonly Preparation[]): void {
  if (preparations.length === 0) return;
  queue.holdCount++;
  for (const preparation of preparations) preparation();
  queue.holdCount--;
}

/** Throws unless the entity may have all of these parts, and then makes the preparations. */
export function checkParts(store: Store, entity: Entity, parts: readonly Part[]): void {
  prepare(
    store,
    parts.flatMap(({ kind, value }) => kind.checkAdd(store, entity, value)),
  );
}
