import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component } from '@angular/core';
import { derive$, not } from 'rx-world';
import { injectWorld, stateSignal } from 'rx-world/angular';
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

  protected readonly totals = stateSignal(
    derive$(this.world, (read) => {
      const fleet = read(this.world.query(Vehicle)).map((vehicle) => read(vehicle, Vehicle));
      return [
        { label: 'Vehicles', value: fleet.length },
        { label: 'Moving', value: fleet.filter(({ speed }) => speed > 0).length },
        {
          label: 'Low battery',
          value: fleet.filter(({ battery }) => battery < LOW_BATTERY).length,
        },
        { label: 'Open jobs', value: read(this.world.query(Job, not(AssignedTo))).length },
        { label: 'Assigned', value: read(this.world.query(Job, AssignedTo)).length },
      ];
    }),
  );
}
