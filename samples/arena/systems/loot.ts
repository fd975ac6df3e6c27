import { System, type Entity, type World } from 'rx-world';
import { filter, map } from 'rxjs';
import { Claimed, Coins, Fighter, Health, Position, Slain } from '../components';
import type { Dice } from '../dice';
import { Layer } from '../field';

/** One body in four drops coins. Whoever steps on them takes them, and takes heart. */
export class Loot extends System {
  private readonly ground = new Layer();

  constructor(private readonly roll: Dice) {
    super();
  }

  override addedToWorld(world: World): void {
    super.addedToWorld(world);

    const drops$ = world.entityAdded$([Slain, Position]).pipe(
      map((body) => body.require(Position)),
      filter((tile) => this.ground.isFree(tile) && this.roll(4) === 0),
    );
    const steps$ = world.componentChanged$(Position);

    this.bag.add(
      world.query(Position, Coins).effect((pile, tile) => {
        this.ground.put(tile, pile);
        return () => this.ground.clear(tile);
      }),
    );
    this.bag.add(
      drops$.subscribe((tile) => world.spawn(Position(tile), Coins({ gold: 1 + this.roll(9) }))),
    );
    this.bag.add(
      steps$.subscribe(({ entity, component: tile }) => {
        const pile = this.ground.at(tile);
        if (pile) pickUp(entity, pile);
      }),
    );
  }
}

function pickUp(finder: Entity, pile: Entity): void {
  finder.set(Health, ({ hp }) => ({ hp: hp + pile.require(Coins).gold }));
  // A destroyed entity keeps its components, so the scoreboard can still read the pile.
  pile.add(new Claimed(finder.require(Fighter).army)).destroy();
}
