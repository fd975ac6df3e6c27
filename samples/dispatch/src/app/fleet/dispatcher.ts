import { Injectable } from '@angular/core';
import type { Entity } from 'rx-world';
import { injectWorld, targetSignal } from 'rx-world/angular';
import { createHistory } from 'rx-world/persist';
import { createSpatialIndex } from 'rx-world/spatial';
import { AssignedTo, CITY, Job, LOW_BATTERY, Selected, Vehicle, type Point } from './model';

/** Everything that the person at the board can do. */
@Injectable({ providedIn: 'root' })
export class Dispatcher {
  private readonly world = injectWorld();
  private readonly fleet = createSpatialIndex(this.world.query(Vehicle), {
    position: (_entity, vehicle) => vehicle,
  });

  /** Records jobs and their links alone, so undo never rewinds the feed or the selection. */
  readonly history = createHistory(this.world, { include: [Job, AssignedTo] });
  readonly selected = targetSignal(this.world.resources, Selected);

  select(vehicle: Entity): void {
    this.world.resources.add(Selected(vehicle));
  }

  selectNearest(place: Point): void {
    const [vehicle] = this.fleet.nearest(place);
    if (vehicle) this.select(vehicle);
  }

  /** Opens a job at a random crossing. */
  addJob(title: string): void {
    const numbers = this.world.query(Job).entities.map((job) => job.require(Job).number);
    const [x, y] = [CITY.width, CITY.height].map(
      (size) => 2 + Math.floor(Math.random() * (size - 3)),
    );
    this.world.spawn(Job({ number: Math.max(100, ...numbers) + 1, title, x, y }));
  }

  assignSelected(job: Entity): void {
    const vehicle = this.selected();
    if (vehicle) job.add(AssignedTo(vehicle));
  }

  assignNearest(job: Entity): void {
    const [vehicle] = this.fleet.nearest(job.require(Job), { where: isAvailable });
    if (vehicle) job.add(AssignedTo(vehicle));
  }

  unassign(job: Entity): void {
    job.remove(AssignedTo);
  }

  complete(job: Entity): void {
    job.destroy();
  }
}

function isAvailable(vehicle: Entity): boolean {
  return (
    vehicle.sources(AssignedTo).length === 0 && vehicle.require(Vehicle).battery >= LOW_BATTERY
  );
}
