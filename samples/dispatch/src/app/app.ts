import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { injectAutosave, stateSignal } from 'rx-world/angular';
import { Dispatcher } from './fleet/dispatcher';
import { AlertList } from './ui/alert-list';
import { FleetMap } from './ui/fleet-map';
import { JobList } from './ui/job-list';
import { Totals } from './ui/totals';
import { VehicleList } from './ui/vehicle-list';

@Component({
  selector: 'app-root',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [AlertList, FleetMap, JobList, Totals, VehicleList],
  template: `
    <header>
      <h1>Dispatch <small>City fleet</small></h1>
      <app-totals />
      @switch (saveStatus().state) {
        @case ('unreadable') {
          <button class="warning" (click)="autosave.overwrite()">Replace unreadable save</button>
        }
        @case ('full') {
          <span class="warning" role="alert">Not saved: storage is full</span>
        }
        @case ('failed') {
          <span class="warning" role="alert">Not saved</span>
        }
      }
      <button [disabled]="!dispatcher.canUndo()" (click)="dispatcher.history.undo()">Undo</button>
      <button [disabled]="!dispatcher.canRedo()" (click)="dispatcher.history.redo()">Redo</button>
    </header>
    <main>
      <app-vehicle-list class="panel" />
      <app-fleet-map class="panel" />
      <app-job-list class="panel" />
      <app-alert-list class="panel" />
    </main>
  `,
})
export class App {
  protected readonly dispatcher = inject(Dispatcher);
  protected readonly autosave = injectAutosave();
  protected readonly saveStatus = stateSignal(this.autosave.status$);
}
