import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { injectWorld } from 'rx-world/angular';
import { scan } from 'rxjs';
import { alerts$, type Alert } from '../fleet/alerts';
import { Dispatcher } from '../fleet/dispatcher';

@Component({
  selector: 'app-alert-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h2>Alerts</h2>
    <div class="scroll">
      @for (alert of alerts(); track alert) {
        <button
          [class]="alert.kind"
          [disabled]="!alert.vehicle"
          (click)="dispatcher.select(alert.vehicle!)"
        >
          {{ alert.text }}
        </button>
      } @empty {
        <p class="empty">All quiet.</p>
      }
    </div>
  `,
})
export class AlertList {
  protected readonly dispatcher = inject(Dispatcher);
  protected readonly alerts = toSignal(
    alerts$(injectWorld()).pipe(
      scan((latest, alert) => [alert, ...latest].slice(0, 50), [] as Alert[]),
    ),
    { initialValue: [] },
  );
}
