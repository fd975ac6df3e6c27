import { CdkVirtualScrollViewport, ScrollingModule } from '@angular/cdk/scrolling';
import { DecimalPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  signal,
  viewChild,
} from '@angular/core';
import type { Entity } from 'rx-world';
import { injectView, injectWorld } from 'rx-world/angular';
import { Dispatcher } from '../fleet/dispatcher';
import { AssignedTo, Vehicle, type Report } from '../fleet/model';
import { COLOURS, statusOf, type Status } from '../fleet/status';

const COLUMNS = [
  { field: 'id', label: 'Vehicle' },
  { field: 'driver', label: 'Driver' },
  { field: 'speed', label: 'km/h' },
  { field: 'battery', label: 'Battery' },
  { field: 'status', label: 'Status' },
] as const;

interface VehicleRow extends Report {
  readonly entity: Entity;
  readonly status: Status;
}

type Field = (typeof COLUMNS)[number]['field'];

@Component({
  selector: 'app-vehicle-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [DecimalPipe, ScrollingModule],
  templateUrl: './vehicle-list.html',
})
export class VehicleList {
  private readonly viewport = viewChild.required(CdkVirtualScrollViewport);
  protected readonly dispatcher = inject(Dispatcher);
  protected readonly columns = COLUMNS;
  protected readonly colours = COLOURS;
  protected readonly rowHeight = 34;
  protected readonly search = signal('');
  protected readonly order = signal({ field: 'id' as Field, descending: false });

  protected readonly rows = injectView(injectWorld().query(Vehicle), {
    // A row is made again when its vehicle reports, or when a job is linked to it or unlinked.
    select: (read, entity, vehicle): VehicleRow => ({
      ...vehicle,
      entity,
      status: statusOf(vehicle, read.sources(entity, AssignedTo)),
    }),
    where: (_entity, row) => `${row.id} ${row.driver}`.toLowerCase().includes(this.search()),
    sortBy: {
      key: (_entity, row) => row[this.order().field],
      descending: () => this.order().descending,
    },
  }).rows;
  protected readonly selectedIndex = computed(() =>
    this.rows().findIndex((row) => row.entity === this.dispatcher.selected()),
  );
  protected readonly trackRow = (_index: number, row: VehicleRow) => row.id;

  protected sortBy(field: Field): void {
    this.order.update((order) => ({
      field,
      descending: order.field === field && !order.descending,
    }));
  }

  protected moveSelection(event: KeyboardEvent): void {
    const current = this.selectedIndex();
    const last = this.rows().length - 1;
    const wanted = {
      ArrowUp: current - 1,
      ArrowDown: current + 1,
      PageUp: current - 10,
      PageDown: current + 10,
      Home: 0,
      End: last,
    }[event.key];
    if (wanted === undefined || last < 0) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(wanted, last));
    this.dispatcher.select(this.rows()[index].entity);
    this.scrollIntoView(index);
  }

  private scrollIntoView(index: number): void {
    const list = this.viewport().elementRef.nativeElement;
    const top = index * this.rowHeight;
    const least = top + this.rowHeight - list.clientHeight;
    list.scrollTop = Math.max(least, Math.min(list.scrollTop, top));
  }
}
