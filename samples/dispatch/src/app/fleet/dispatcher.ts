import { Injectable } from '@angular/core';
import type { Entity } from 'rx-world';
import { injectWorld, targetSignal } from 'rx-world/angular';
import { createHistory } from 'rx-world/persist';
import {
  AssignedTo,
  CITY,
  distance,
  Job,
  LOW_BATTERY,
  Selected,
  Vehicle,
  type Point,
} from './model';

/** Everything that the person at the board can do. */
@Injectable({ providedIn: 'root' })
export class Dispatcher {
  private readonly world = injectWorld();

  /** Records jobs and their links alone, so undo never rewinds the feed or the selection. */
  readonly history = createHistory(this.world, { include: [Job, AssignedTo] });
  readonly selected = targetSignal(this.world.resources, Selected);

  select(vehicle: Entity): void {
    this.world.resources.add(Selected(vehicle));
  }

  selectNearest(place: Point): void {
    const vehicle = nearest(this.world.query(Vehicle).entities, place);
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
    const vehicle = nearest(
      this.world.query(Vehicle).entities.filter(isAvailable),
      job.require(Job),
    );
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

function nearest(vehicles: readonly Entity[], place: Point): Entity | undefined {
  const away = (vehicle: Entity) => distance(vehicle.require(Vehicle), place);
  return vehicles.reduce((best, next) => (away(next) < away(best) ? next : best), vehicles[0]);
}
