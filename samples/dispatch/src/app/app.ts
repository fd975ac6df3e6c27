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
  host: { '(document:keydown)': 'undoOrRedo($event)' },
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
      <!-- A button that became disabled would drop the focus. -->
      <button [attr.aria-disabled]="!canUndo()" (click)="history.undo()">Undo</button>
      <button [attr.aria-disabled]="!canRedo()" (click)="history.redo()">Redo</button>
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
  protected readonly history = inject(Dispatcher).history;
  protected readonly canUndo = stateSignal(this.history.canUndo$);
  protected readonly canRedo = stateSignal(this.history.canRedo$);
  protected readonly autosave = injectAutosave();
  protected readonly saveStatus = stateSignal(this.autosave.status$);

  protected undoOrRedo(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !['z', 'y'].includes(key)) return;
    // A text field has an undo of its own. The inspector's fields are in a shadow root.
    if ((event.composedPath()[0] as Element).matches('input, textarea')) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) this.history.redo();
    else this.history.undo();
  }
}
