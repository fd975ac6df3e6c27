import { map, type Observable } from 'rxjs';
import type { Change } from '../../core/changes/change';
import type { EntityWatch } from '../../core/changes/component-watch';
import type { AnyRelation } from '../../core/component/types';
import { componentEvents } from '../../core/delivery/component-streams';
import { entityState } from '../../core/delivery/entity-streams';
import type { Entity } from '../../core/entity/entity';
import { storeOf, type World } from '../../core/world/world';
import { expectEntity } from '../../core/write/entities';
import { sameItems } from '../../support/values/same-items';
import { relationKind } from './relation';
import { listenToIncomingLinks } from './store-links';

/** Something that happened to one link. */
export interface LinkEvent<Data> {
  /** The entity that has or had the link. */
  readonly source: Entity;
  /** The entity that the link points or pointed to. */
  readonly target: Entity;
  /** The link's live data. For a relation without data, the relation itself. */
  readonly data: Data;
  /** For a change: the data before the change, where that is known. */
  readonly previous?: Data;
}

/** Nothing on subscribe, then each link that is made. Completes when the world is disposed. */
export function linkAdded$<Data extends object>(
  world: World,
  relation: AnyRelation<Data>,
): Observable<LinkEvent<Data>> {
  return linkEvents(world, relation, 'add');
}

/**
 * Nothing on subscribe, then each link that is removed, replaced by an exclusive link, or loses
 * either end. Completes when the world is disposed.
 */
export function linkRemoved$<Data extends object>(
  world: World,
  relation: AnyRelation<Data>,
): Observable<LinkEvent<Data>> {
  return linkEvents(world, relation, 'remove');
}

/**
 * Nothing on subscribe, then each link whose data changes, or that is moved among its target's
 * sources. Completes when the world is disposed.
 */
export function linkChanged$<Data extends object>(
  world: World,
  relation: AnyRelation<Data>,
): Observable<LinkEvent<Data>> {
  return linkEvents(world, relation, 'change');
}

/** A state stream: an entity's targets on subscribe, then each new list. Completes when the entity leaves its world. */
export function targets$(source: Entity, relation: AnyRelation): Observable<readonly Entity[]> {
  const kind = relationKind('watch targets', relation);
  expectEntity('watch targets', source);
  return entityState(source, () =>
    listWatch(
      () => kind.targets(source),
      () => true,
      relation,
    ),
  );
}

/** A state stream: an entity's sources on subscribe, then each new list. Completes when the entity leaves its world. */
export function sources$(target: Entity, relation: AnyRelation): Observable<readonly Entity[]> {
  const kind = relationKind('watch sources', relation);
  expectEntity('watch sources', target);
  return entityState(target, (output) => {
    output.addTeardown(
      listenToIncomingLinks(target, kind, (queue) => {
        if (output.queue.holdCount === 0) output.queue = queue;
        output.invalidate();
      }),
    );
    return listWatch(
      () => kind.sources(target),
      () => false,
      relation,
    );
  });
}

function listWatch(
  read: () => readonly Entity[],
  noteChange: (change: Change) => boolean,
  type: AnyRelation,
): EntityWatch<readonly Entity[]> {
  return {
    type,
    value: read(),
    noteChange,
    update() {
      const last = this.value;
      this.value = read();
      return !sameItems(last, this.value);
    },
  };
}

function linkEvents<Data extends object>(
  world: World,
  relation: AnyRelation<Data>,
  op: Change['op'],
): Observable<LinkEvent<Data>> {
  relationKind('watch links', relation);
  return componentEvents(storeOf(world, 'watch links'), relation, op).pipe(
    map(({ entity, target, component, previous }) => ({
      source: entity,
      target: target!,
      data: component,
      ...(previous && { previous }),
    })),
  );
}
