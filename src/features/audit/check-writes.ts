import type { Subscription } from 'rxjs';
import { concerns } from '../../core/changes/change';
import { entityListenersOf } from '../../core/changes/entity-listeners';
import { expectType } from '../../core/component/expect-type';
import type { Kind } from '../../core/component/kind';
import type { ComponentType } from '../../core/component/types';
import { stream } from '../../core/delivery/queued-subscriber';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valueAt } from '../../core/storage/entity-data';
import { storeOf, type World } from '../../core/world/world';
import { withDispose } from '../../support/bag/teardown';
import { expectFunction, reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { catchRejection } from '../../support/errors/promises';
import { report } from '../../support/errors/report';
import { RxWorldError } from '../../support/errors/rx-world-error';
import { ComponentCopy } from '../component-copy/component-copy';
import { REFERENCES } from '../component-copy/depths';
import { UnfollowedReads } from './unfollowed-reads';

/** Settings for `checkWrites`. */
export interface CheckWritesOptions {
  /** Components that are written directly on purpose. */
  readonly ignore?: readonly ComponentType[];
  /** The seconds between two checks. The default is 0.25. */
  readonly interval?: number;
  /** Gets each finding. Without it, they are reported as RxJS reports unhandled errors. */
  readonly onError?: (error: RxWorldError) => void;
}

/**
 * For development: looks for direct writes to indexed or watched components that were never
 * announced, and reports `UNANNOUNCED_WRITE` once for each field of a component type. It also runs
 * the callbacks of views and aggregates again, and reports `UNFOLLOWED_READ` once for each that is out
 * of date. It checks on a timer and once more when unsubscribed, and ends with the world.
 */
export function checkWrites(
  world: World,
  options: CheckWritesOptions = {},
): Subscription & Disposable {
  const operation = 'check writes';
  const store = storeOf(world, operation);
  checkOptions(operation, options, ['ignore', 'interval', 'onError']);
  const { ignore = [], interval = 0.25, onError = report } = options;
  if (!Array.isArray(ignore as unknown)) reject(operation, ignore, 'an array of types to ignore');
  for (const type of ignore) expectType(operation, type);
  if (!(Number.isFinite(interval) && interval > 0))
    reject(operation, interval, 'the interval as a positive number of seconds');
  expectFunction(operation, onError);
  store.expectOpen(operation);

  const isChecked = (kind: Kind): boolean =>
    kind.hasValue && !ignore.some((type) => kind.matchesType(type));
  const reported = new Set<string>();
  let snapshots = new WeakMap<object, ComponentCopy>();
  const writtenDirectly = new WeakSet<Entity>();
  const unfollowedReads = new UnfollowedReads(
    store,
    (subject) =>
      writtenDirectly.has(subject as Entity) || ignore.includes(subject as ComponentType),
  );

  const check = (): void => {
    const before = snapshots;
    const findings: RxWorldError[] = [];
    snapshots = new WeakMap();
    for (const entity of [...store.all.entities, ...(store.resources ? [store.resources] : [])]) {
      archetypeOf(entity).kinds.forEach((kind, slot) => {
        if (!isChecked(kind)) return;
        for (const target of kind.hasTargets() ? kind.targets(entity) : [undefined]) {
          if (!isFollowed(entity, kind, target)) continue;
          const value = valueAt(entity, slot, kind.typeFor(target));
          snapshots.set(value, new ComponentCopy(value, REFERENCES));
          for (const field of before.get(value)?.differingKeys(value) ?? []) {
            const key = `${kind.id} ${field}`;
            if (!reported.has(key))
              findings.push(unannouncedWriteError(entity, kind, target, field));
            reported.add(key);
            writtenDirectly.add(entity);
          }
        }
      });
    }
    findings.push(...unfollowedReads.find());
    for (const error of findings) catchRejection(onError(error));
  };

  const checks$ = stream<never>(store.queue, (output) => {
    check();
    // A timer never fires between a write and the `changed` that follows it, frames or no frames.
    const timer = setInterval(check, interval * 1000);
    (timer as unknown as { unref?: () => void }).unref?.();
    output.addTeardown(
      () => clearInterval(timer),
      () => {
        if (!store.isDisposed) check();
      },
      store.changes.listen({
        wants: isChecked,
        onChange: ({ op, entity, kind, value, target, moved }) => {
          if (op === 'remove' || moved) return;
          try {
            if (isFollowed(entity, kind, target))
              snapshots.set(value, new ComponentCopy(value, REFERENCES));
            // The component may be followed again by the next check, which must not report this write.
            else snapshots.delete(value);
          } catch (error) {
            // A getter threw, and a change listener must not throw.
            report(error);
          }
        },
        followsFields: false,
        wantsEnterAndLeave: true,
      }),
    );
  });
  return withDispose(checks$.subscribe());
}

/** Whether an index, a view or a subscriber depends on the fields of this component. */
function isFollowed(entity: Entity, kind: Kind, target: Entity | undefined): boolean {
  const archetype = archetypeOf(entity);
  const { listeners } = archetype.store.changes;
  const ofEntity = entityListenersOf(entity).filter(({ type, types = [type] }) =>
    types.some((followed) => concerns({ kind, target }, followed)),
  );
  return [
    ...listeners.audienceOf(kind).kindListeners,
    ...listeners.memberListenersOf(archetype, kind),
    ...ofEntity,
  ].some(({ followsFields }) => followsFields);
}

function unannouncedWriteError(
  entity: Entity,
  kind: Kind,
  target: Entity | undefined,
  field: string,
): RxWorldError {
  const name = kind.name + (target ? `(entity ${target.id})` : '');
  return new RxWorldError(
    'UNANNOUNCED_WRITE',
    `Cannot follow ${name} on entity ${entity.id}: its field ${field} was written directly and ` +
      `never announced, so indexes and subscribers are out of date. Write it with ` +
      `entity.set(${name}, …) or query.update, or call entity.changed(${name}) afterwards.`,
  );
}
