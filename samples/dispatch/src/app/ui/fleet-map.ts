import { KeyValuePipe } from '@angular/common';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  inject,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { injectBag, injectWorld } from 'rx-world/angular';
import { Dispatcher } from '../fleet/dispatcher';
import { CITY } from '../fleet/model';
import { COLOURS } from '../fleet/status';
import { drawFleet } from './draw-fleet';

/** Draws from a system, so the moving markers cause no change detection. */
@Component({
  selector: 'app-fleet-map',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [KeyValuePipe],
  templateUrl: './fleet-map.html',
})
export class FleetMap {
  private readonly dispatcher = inject(Dispatcher);
  private readonly canvas = viewChild.required<ElementRef<HTMLCanvasElement>>('canvas');
  protected readonly colours = COLOURS;
  protected readonly city = CITY;

  constructor() {
    const world = injectWorld();
    const bag = injectBag();
    afterNextRender(() => {
      const draw = () => drawFleet(this.canvas().nativeElement, world);
      world.addSystem(draw, { name: 'map', phase: 'render' });
      bag.add(() => world.removeSystem(draw));
    });
  }

  protected pick({ offsetX, offsetY }: MouseEvent): void {
    const { clientWidth, clientHeight } = this.canvas().nativeElement;
    this.dispatcher.selectNearest({
      x: (offsetX / clientWidth) * CITY.width,
      y: (offsetY / clientHeight) * CITY.height,
    });
  }
}
