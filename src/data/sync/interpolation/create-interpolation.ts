import { map, merge } from 'rxjs';
import {
  snapshot,
  type ComponentType,
  type Entity,
  type Query,
  type Snapshot,
} from '../../../index';
import {
  checkOptions,
  describe,
  fail,
  isQuery,
  reject,
  sortOf,
  warn,
  worldOfQuery,
} from '../../../internal';
import { PlaybackClock } from './playback-clock';
import { Track } from './track';

const OPERATION = 'create an interpolation';

/** How far back an {@link Interpolation} looks, and by which clocks. All times are in seconds. */
export interface InterpolationOptions<T> {
  /** How old the shown state is. Choose the time between two patches, plus the jitter of their arrival. */
  readonly delay: number;
  /** Reads the source's clock from the world, once that holds it. Without it, arrival times are used. */
  readonly sourceTime?: () => number | undefined;
  /** The local clock. The default is `performance.now()` in seconds. */
  readonly now?: () => number;
  /** Returns the fields that do not move in a straight line, such as an angle. Return `from` for a jump. */
  readonly blend?: (
    from: Snapshot<T>,
    to: Snapshot<T>,
    fraction: number,
  ) => Partial<Snapshot<T>> | undefined;
}

/** The recent past of one component type, for the members of a query. */
export interface Interpolation<T> {
  /**
   * The component as it was `delay` seconds ago: numbers are blended, and other fields change in a
   * step. It is `undefined` for an entity that is no member, or has no such component.
   */
  get(entity: Entity): Snapshot<T> | undefined;
  /** Stops recording, and frees the recorded states. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/** Records a component of a query's members, to draw them smoothly between patches. It never writes. */
export function createInterpolation<T extends object>(
  query: Query,
  type: ComponentType<T>,
  options: InterpolationOptions<NoInfer<T>>,
): Interpolation<T> {
  checkArguments(query, type, options);
  const { delay, sourceTime, blend, now = () => performance.now() / 1000 } = options;
  const world = worldOfQuery(query);
  const tracks = new Map<Entity, Track<Snapshot<T> & object>>();
  let clock = new PlaybackClock(delay);
  let isDisposed = false;

  /** Takes note of a new time in the world, and returns the time to show. */
  function readClocks(): number {
    const localTime = now();
    const time = sourceTime ? readSourceTime(sourceTime) : Math.max(localTime, clock.newest);
    if (time !== clock.newest) {
      // States from before the source's clock began, or began again, have no place on that clock.
      const isNewClock = time < clock.newest || clock.newest === -Infinity;
      if (isNewClock) clock = new PlaybackClock(delay);
      if (time > -Infinity) clock.noteArrival(time, localTime);
      if (isNewClock) restartTracks();
    }
    return clock.advance(localTime);
  }

  function restartTracks(): void {
    tracks.clear();
    for (const entity of query) record(entity, -Infinity);
  }

  function record(entity: Entity, shownTime: number): void {
    const state = query.has(entity) ? snapshot(entity, type) : undefined;
    const track = tracks.get(entity);
    if (!state) tracks.delete(entity);
    else if (!track) tracks.set(entity, new Track(clock.newest, state));
    else {
      // A patch that did not name the entity shows that it rested. No move takes longer than the delay.
      const restedUntil = Math.max(sourceTime ? clock.previous : -Infinity, clock.newest - delay);
      track.add(clock.newest, state, restedUntil);
      track.dropBefore(shownTime);
    }
  }

  readClocks();
  restartTracks();
  const entityOf = map(({ entity }: { entity: Entity }) => entity);
  const subscription = merge(
    query.removed$,
    world.componentRemoved$(type).pipe(entityOf),
  ).subscribe((entity) => tracks.delete(entity));
  subscription.add(
    merge(
      query.added$,
      merge(world.componentAdded$(type), world.componentChanged$(type)).pipe(entityOf),
    ).subscribe((entity) => {
      if (query.has(entity)) record(entity, readClocks());
    }),
  );
  subscription.add(() => tracks.clear());

  function dispose(): void {
    isDisposed = true;
    subscription.unsubscribe();
  }

  const interpolation: Interpolation<T> = {
    get(entity) {
      if (isDisposed)
        fail('DISPOSED', 'interpolate', 'the interpolation is disposed', 'Create a new one');
      if (!query.has(entity) || !entity.has(type)) return undefined;
      const time = readClocks();
      // The event that starts a new member's track may still be waiting.
      return tracks.get(entity)?.stateAt(time, blend) ?? snapshot(entity, type);
    },
    dispose,
    [Symbol.dispose]: dispose,
  };
  // Vue's `reactive` wraps no object that has a tag of its own.
  return Object.defineProperty(interpolation, Symbol.toStringTag, { value: 'Interpolation' });
}

/** The source's time, or minus infinity while the world holds none. */
function readSourceTime(sourceTime: () => number | undefined): number {
  const time = sourceTime();
  if (time === undefined) return -Infinity;
  if (Number.isFinite(time)) return time;
  warn(
    'SUSPECT_ARGUMENT',
    `The sourceTime function of an interpolation returned ${describe(time)}. Return seconds, or undefined.`,
    'sourceTime',
  );
  return -Infinity;
}

function checkArguments<T>(
  query: Query,
  type: ComponentType,
  options: InterpolationOptions<T>,
): void {
  if (!isQuery(query)) reject(OPERATION, query, 'a query');
  const { sort } = sortOf(OPERATION, type);
  if (sort === 'tag' || sort === 'states' || sort === 'relation')
    reject(OPERATION, type, 'a component type with fields', 'INVALID_TYPE');
  checkOptions(OPERATION, options, ['delay', 'sourceTime', 'now', 'blend']);
  if (!Number.isFinite(options.delay) || options.delay < 0)
    reject(OPERATION, options.delay, 'a number of seconds from 0 as delay');
  for (const key of ['sourceTime', 'now', 'blend'] as const) {
    if (options[key] !== undefined && typeof options[key] !== 'function')
      reject(OPERATION, options[key], `a function as ${key}`);
  }
}
