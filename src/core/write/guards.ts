import type { Kind, Part } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { Store } from '../storage/store';

/** A write that must come first, such as taking a unique component from its last holder. */
export type Preparation = () => void;

/** A rule of one world. It refuses a write by throwing, and changes nothing itself. */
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

export const NO_PREPARATIONS: readonly Preparation[] = [];

/** Throws if a guard refuses to let the entity have this value. */
export function askGuards(
  { guards }: Store,
  entity: Entity,
  kind: Kind,
  value: object,
): readonly Preparation[] {
  let preparations = NO_PREPARATIONS;
  for (const guard of guards) {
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
