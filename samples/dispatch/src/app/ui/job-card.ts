import { DecimalPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  input,
  output,
} from '@angular/core';
import type { Entity } from 'rx-world';
import { snapshotSignal } from 'rx-world/angular';
import { Dispatcher } from '../fleet/dispatcher';
import { Vehicle } from '../fleet/model';

export interface JobRow {
  readonly entity: Entity;
  readonly number: number;
  readonly title: string;
  readonly vehicleId?: string;
  readonly driver?: string;
  readonly blocksAway?: number;
}

@Component({
  selector: 'app-job-card',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [DecimalPipe],
  host: {
    role: 'group',
    tabindex: '-1',
    '[attr.aria-label]': '"Job " + job().number',
    '[class.assigned]': 'job().vehicleId',
  },
  template: `
    <h3>
      <small>{{ job().number }}</small> {{ job().title }}
    </h3>
    @if (job().vehicleId) {
      <p>
        <b>{{ job().vehicleId }}</b> {{ job().driver }} ·
        @if (job().blocksAway; as blocks) {
          {{ blocks | number: '1.1-1' }} blocks away
        } @else {
          on site
        }
      </p>
      <button class="primary" (click)="act($event, 'complete')">Complete</button>
      <button (click)="act($event, 'unassign')">Unassign</button>
    } @else {
      <p>Waiting for a vehicle</p>
      <button class="primary" (click)="act($event, 'assignNearest')">Send nearest</button>
      @if (selected(); as vehicle) {
        <button (click)="act($event, 'assignSelected')">Send {{ vehicle.id }}</button>
      }
    }
  `,
})
export class JobCard {
  readonly job = input.required<JobRow>();
  readonly completed = output();

  private readonly element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly dispatcher = inject(Dispatcher);
  protected readonly selected = snapshotSignal(this.dispatcher.selected, Vehicle);

  /** Every action replaces the button that was pressed, so the card takes the focus. */
  protected act(
    click: MouseEvent,
    action: 'assignNearest' | 'assignSelected' | 'unassign' | 'complete',
  ): void {
    this.element.focus();
    // The second click of a double click lands on the button that replaced the first.
    if (click.detail > 1) return;
    this.dispatcher[action](this.job().entity);
    if (action === 'complete') this.completed.emit();
  }
}
