import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component } from '@angular/core';
import { aggregate$, not } from 'rx-world';
import { derivedSignal, injectWorld } from 'rx-world/angular';
import { AssignedTo, Job, LOW_BATTERY, Vehicle } from '../fleet/model';

@Component({
  selector: 'app-totals',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [DecimalPipe],
  template: `
    <dl>
      @for (total of totals(); track total.label) {
        <div>
          <dt>{{ total.label }}</dt>
          <dd>{{ total.value | number }}</dd>
        </div>
      }
    </dl>
  `,
})
export class Totals {
  private readonly world = injectWorld();
  private readonly vehicles = this.world.query(Vehicle);
  // An aggregate counts again only the vehicles that changed.
  private readonly moving$ = aggregate$(this.vehicles, {
    of: (_entity, { speed }) => Number(speed > 0),
  });
  private readonly low$ = aggregate$(this.vehicles, {
    of: (_entity, { battery }) => Number(battery < LOW_BATTERY),
  });

  protected readonly totals = derivedSignal((read) => [
    { label: 'Vehicles', value: read(this.moving$).count },
    { label: 'Moving', value: read(this.moving$).sum },
    { label: 'Low battery', value: read(this.low$).sum },
    { label: 'Open jobs', value: read(this.world.query(Job, not(AssignedTo))).length },
    { label: 'Assigned', value: read(this.world.query(Job, AssignedTo)).length },
  ]);
}
