import { System, type World } from 'rx-world';
import { filter } from 'rxjs';
import { Fading, Fighter, Health, Legs, Slain, Weapon } from '../components';

/** Turns a fighter into a body when its health runs out, whatever took it. */
export class Deaths extends System {
  override addedToWorld(world: World): void {
    super.addedToWorld(world);

    const dying$ = world
      .componentChanged$(Health)
      .pipe(filter(({ component }) => component.hp <= 0));

    this.bag.add(
      dying$.subscribe(({ entity }) => {
        const { lastHitBy } = entity.require(Fighter);
        entity.remove(Health, Weapon, Legs).add(new Slain(lastHitBy), Fading);
      }),
    );
  }
}
