import { System, type World } from 'rx-world';
import { Fighter, Legs, Position, Weapon } from '../components';
import type { Dice } from '../dice';
import { distance, type Layer, type Tile } from '../field';

/** Walks fighters towards their targets, and keeps the record of who stands where. */
export class Movement extends System {
  constructor(
    private readonly crowd: Layer,
    private readonly roll: Dice,
  ) {
    super();
  }

  override addedToWorld(world: World): void {
    super.addedToWorld(world);
    // A fighter holds a tile for as long as it can walk. `position` is the live object,
    // so the cleanup frees the tile where the fighter fell.
    this.bag.add(
      world.query(Position, Legs).effect((entity, position) => {
        this.crowd.put(position, entity);
        return () => this.crowd.clear(position);
      }),
    );
  }

  override update(delta: number): void {
    const walkers = this.world.query(Fighter, Position, Legs, Weapon);
    walkers.each((entity, fighter, position, legs, weapon) => {
      const goal = fighter.target?.require(Position);
      if (!goal || distance(position, goal) <= weapon.reach) return;

      // Nobody watches strides, so a direct write will do.
      legs.stride += legs.speed * delta;
      if (legs.stride < 1) return;
      legs.stride -= 1;

      const next = this.nextTile(position, goal);
      if (!next) return;
      this.crowd.clear(position);
      this.crowd.put(next, entity);
      // Loot does watch positions, so this write goes through `set`.
      entity.set(Position, next);
    });
  }

  /** The tile towards the goal or, if that is taken, a random shuffle. */
  private nextTile(from: Tile, goal: Tile): Tile | undefined {
    const length = distance(from, goal);
    const ahead = {
      x: from.x + Math.round((goal.x - from.x) / length),
      y: from.y + Math.round((goal.y - from.y) / length),
    };
    const aside = { x: from.x + this.roll(3) - 1, y: from.y + this.roll(3) - 1 };
    return [ahead, aside].find((tile) => this.crowd.isFree(tile));
  }
}
