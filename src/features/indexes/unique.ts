import { map, ReplaySubject, takeUntil, type Observable } from 'rxjs';
import { Disabled } from '../../core/component/definition';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { optional } from '../../core/query/terms';
import { storeOf, type World } from '../../core/world/world';
import { fail, nameOf } from '../../support/errors/fail';
import { expectNonRelation } from './expect-non-relation';

/** A component that one entity of a world has at most. */
export interface UniqueComponent extends Disposable {
  /** The entity that has it, if any. */
  readonly entity: Entity | undefined;
  /**
   * The holder or `undefined` on subscribe, then each new one. Completes when this or its world is
   * disposed.
   */
  readonly entity$: Observable<Entity | undefined>;
  /** Lets any number of entities have the component again, and completes the stream. */
  dispose(): void;
}

/**
 * Declares a component unique in a world: giving it to an entity takes it from the last holder, so
 * that no subscriber sees two. Throws if several entities have it already.
 */
export function unique(world: World, type: ComponentType): UniqueComponent {
  const store = storeOf(world, 'make a component unique');
  expectNonRelation('make a component unique', type);
  const operation = `make ${nameOf(type)} unique`;
  store.expectOpen(operation);
  const holders = world.query(type, optional(Disabled));
  if (holders.size > 1)
    fail('NOT_SINGLE', operation, `${holders.size} entities have it`, 'Leave it on one at most');

  const removeListener = store.guards.add(type, {
    checkAdd(entity) {
      if (entity === store.resources) return undefined;
      const holder = holders.first;
      if (!holder || holder === entity) return undefined;
      return () => {
        holder.remove(type);
      };
    },
  });
  const disposed$ = new ReplaySubject<void>(1);
  const dispose = (): void => {
    removeListener();
    disposed$.next();
  };
  return {
    get entity() {
      return holders.first;
    },
    entity$: holders.entities$.pipe(
      map((entities) => entities.at(0)),
      takeUntil(disposed$),
    ),
    dispose,
    [Symbol.dispose]: dispose,
  };
}
