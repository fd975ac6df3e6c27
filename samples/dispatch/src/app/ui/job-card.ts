import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import type { Entity } from 'rx-world';
import { componentSignal, targetSignal } from 'rx-world/angular';
import { Dispatcher } from '../fleet/dispatcher';
import { AssignedTo, distance, Job, Vehicle } from '../fleet/model';

@Component({
  selector: 'app-job-card',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [DecimalPipe],
  host: { '[class.assigned]': 'assignee()' },
  template: `
    @if (job(); as job) {
      <h3>
        <small>{{ job.number }}</small> {{ job.title }}
      </h3>
      @if (vehicle(); as vehicle) {
        @let blocks = distance(vehicle, job);
        <p>
          <b>{{ vehicle.id }}</b> {{ vehicle.driver }} ·
          @if (blocks > 0) {
            {{ blocks | number: '1.1-1' }} blocks away
          } @else {
            on site
          }
        </p>
        <button class="primary" (click)="dispatcher.complete(entity())">Complete</button>
        <button (click)="dispatcher.unassign(entity())">Unassign</button>
      } @else {
        <p>Waiting for a vehicle</p>
        <button class="primary" (click)="dispatcher.assignNearest(entity())">Send nearest</button>
        @if (dispatcher.selected(); as selected) {
          <button (click)="dispatcher.assign(entity(), selected)">
            Send {{ selectedVehicle()?.id }}
          </button>
        }
      }
    }
  `,
})
export class JobCard {
  readonly entity = input.required<Entity>();

  protected readonly dispatcher = inject(Dispatcher);
  protected readonly job = componentSignal(this.entity, Job);
  protected readonly assignee = targetSignal(this.entity, AssignedTo);
  protected readonly vehicle = componentSignal(this.assignee, Vehicle);
  protected readonly selectedVehicle = componentSignal(this.dispatcher.selected, Vehicle);
  protected readonly distance = distance;
}
