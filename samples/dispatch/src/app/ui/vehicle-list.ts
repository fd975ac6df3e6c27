import { ScrollingModule } from '@angular/cdk/scrolling';
import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { toObservable } from '@angular/core/rxjs-interop';
import { createView } from 'rx-world';
import { injectBag, injectWorld, viewSignal } from 'rx-world/angular';
import { map } from 'rxjs';
import { Vehicle } from '../fleet/model';
import { VehicleRow } from './vehicle-row';

const COLUMNS = [
  { field: 'id', label: 'Vehicle' },
  { field: 'driver', label: 'Driver' },
  { field: 'speed', label: 'km/h' },
  { field: 'battery', label: 'Battery' },
] as const;

type Field = (typeof COLUMNS)[number]['field'];

@Component({
  selector: 'app-vehicle-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [DecimalPipe, ScrollingModule, VehicleRow],
  template: `
    <h2>
      Fleet <small>{{ vehicles().length | number }} shown</small>
    </h2>
    <input
      #box
      type="search"
      aria-label="Search"
      placeholder="Search by vehicle or driver"
      (input)="search.set(box.value)"
    />
    <div class="row columns">
      @for (column of columns; track column.field) {
        <button (click)="sortBy(column.field)">
          {{ column.label }}
          @if (order().field === column.field) {
            {{ order().descending ? '↓' : '↑' }}
          }
        </button>
      }
      <span>Status</span>
    </div>
    <cdk-virtual-scroll-viewport itemSize="34">
      <app-vehicle-row *cdkVirtualFor="let vehicle of vehicles()" [entity]="vehicle" />
      @if (vehicles().length === 0) {
        <p class="empty">No vehicle matches.</p>
      }
    </cdk-virtual-scroll-viewport>
  `,
})
export class VehicleList {
  protected readonly columns = COLUMNS;
  protected readonly search = signal('');
  protected readonly order = signal({ field: 'id' as Field, descending: false });

  private readonly view = createView(injectWorld().query(Vehicle), {
    where: toObservable(this.search).pipe(
      map((text) => text.trim().toLowerCase()),
      map(
        (text) =>
          (_entity, { id, driver }) =>
            `${id} ${driver}`.toLowerCase().includes(text),
      ),
    ),
    sortBy: toObservable(this.order).pipe(
      map(({ field, descending }) => ({
        key: (_entity, vehicle) => vehicle[field],
        descending,
      })),
    ),
  });
  protected readonly vehicles = viewSignal(this.view);

  constructor() {
    injectBag().add(this.view);
  }

  protected sortBy(field: Field): void {
    this.order.update((order) => ({
      field,
      descending: order.field === field && !order.descending,
    }));
  }
}
