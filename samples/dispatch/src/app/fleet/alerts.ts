import { not, targets$, worldScheduler, type Entity, type World } from 'rx-world';
import { filter, map, merge, pairwise, switchMap, take, timer, type Observable } from 'rxjs';
import { AssignedTo, distance, Job, LOW_BATTERY, Vehicle } from './model';

export interface Alert {
  readonly kind: 'battery' | 'waiting' | 'arrived';
  readonly text: string;
  readonly vehicle?: Entity;
}

const PATIENCE_SECONDS = 30;

/** Nothing past on subscribe, then each alert as it arises. It completes with the world. */
export function alerts$(world: World): Observable<Alert> {
  const battery$ = world.query(Vehicle).perEntity$((vehicle, state) =>
    vehicle.component$(Vehicle).pipe(
      map(() => state.battery < LOW_BATTERY),
      pairwise(),
      filter(([wasLow, isLow]) => isLow && !wasLow),
      map((): Alert => ({ kind: 'battery', text: `${state.id} is low on battery`, vehicle })),
    ),
  );

  // Assigning a job takes it out of the query, which cancels its timer.
  const waiting$ = world
    .query(Job, not(AssignedTo))
    .perEntity$((_job, { number }) =>
      timer(PATIENCE_SECONDS * 1000, worldScheduler(world)).pipe(
        map((): Alert => ({ kind: 'waiting', text: `Job ${number} is still unassigned` })),
      ),
    );

  const arrived$ = world
    .query(Job)
    .perEntity$((job) =>
      targets$(job, AssignedTo).pipe(
        switchMap((vehicles) => merge(...vehicles.map((vehicle) => arrival$(vehicle, job)))),
      ),
    );

  return merge(battery$, waiting$, arrived$);
}

function arrival$(vehicle: Entity, job: Entity): Observable<Alert> {
  const place = job.require(Job);
  return vehicle.component$(Vehicle).pipe(
    filter((state) => state !== undefined),
    filter((state) => distance(state, place) === 0),
    take(1),
    map(({ id }) => ({ kind: 'arrived', text: `${id} reached job ${place.number}`, vehicle })),
  );
}
