import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import type { Entity } from 'rx-world';
import { componentSignal, sourcesSignal } from 'rx-world/angular';
import { Dispatcher } from '../fleet/dispatcher';
import { AssignedTo, Vehicle } from '../fleet/model';
import { COLOURS, statusOf } from '../fleet/status';

/** Follows its own vehicle, so a report renders this row and not the list. */
@Component({
  selector: 'app-vehicle-row',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (vehicle(); as vehicle) {
      @let status = statusOf(vehicle, jobs());
      <button
        class="row"
        [attr.aria-pressed]="dispatcher.selected() === entity()"
        (click)="dispatcher.select(entity())"
      >
        <b>{{ vehicle.id }}</b>
        <span>{{ vehicle.driver }}</span>
        <span>{{ vehicle.speed }}</span>
        <span class="battery" [style.--level.%]="vehicle.battery">{{ vehicle.battery }}%</span>
        <span class="status" [style.color]="colours[status]">{{ status }}</span>
      </button>
    }
  `,
})
export class VehicleRow {
  readonly entity = input.required<Entity>();

  protected readonly dispatcher = inject(Dispatcher);
  protected readonly vehicle = componentSignal(this.entity, Vehicle);
  protected readonly jobs = sourcesSignal(this.entity, AssignedTo);
  protected readonly statusOf = statusOf;
  protected readonly colours = COLOURS;
}
