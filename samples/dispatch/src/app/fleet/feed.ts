import { Injectable } from '@angular/core';
import { createIndex, worldScheduler } from 'rx-world';
import { injectBag, injectWorld } from 'rx-world/angular';
import { interval, map, startWith, type Observable } from 'rxjs';
import { AssignedTo, Job, Vehicle, type Report } from './model';
import { SimulatedVehicle } from './simulator';

const FLEET_SIZE = 2000;

/** Merges the vehicles' reports into the world. */
@Injectable({ providedIn: 'root' })
export class Feed {
  private readonly world = injectWorld();
  private readonly bag = injectBag();
  private readonly byId = createIndex(this.world, Vehicle, ({ id }) => id, { unique: true });

  connect(): void {
    // One batch: new ids are spawned, and only the fields that differ are written.
    this.bag.add(this.simulate$().subscribe((reports) => this.byId.upsertMany(reports)));
  }

  /** Every report, on subscribe and twice a second of world time, without end. Put your WebSocket here. */
  private simulate$(): Observable<Report[]> {
    const fleet = Array.from({ length: FLEET_SIZE }, (_, index) => {
      const id = `V-${String(index + 1).padStart(4, '0')}`;
      return new SimulatedVehicle(id, this.byId.get(id)?.get(Vehicle));
    });
    const jobOf = (id: string) => this.byId.get(id)?.sources(AssignedTo).at(0)?.get(Job);
    return interval(500, worldScheduler(this.world)).pipe(
      startWith(0),
      map(() => fleet.map((vehicle) => vehicle.advance(jobOf(vehicle.id)))),
    );
  }
}
