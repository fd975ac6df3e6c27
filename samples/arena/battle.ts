import { World } from 'rx-world';
import type { ArmyName } from './armies';
import { deploy } from './deploy';
import { createDice } from './dice';
import { Layer } from './field';
import { combat } from './systems/combat';
import { Deaths } from './systems/deaths';
import { fading } from './systems/fading';
import { Loot } from './systems/loot';
import { Movement } from './systems/movement';
import { Scoreboard, type Score } from './systems/scoreboard';
import { Targeting } from './systems/targeting';

/** Seconds of battle in a frame. The clock on the wall has no say, so a seed fixes the outcome. */
const FRAME = 0.1;

/** Four armies on one field, until one is left. */
export class Battle {
  readonly world = new World();
  scores: readonly Score[] = [];

  constructor(readonly seed: number) {
    const roll = createDice(seed);
    const crowd = new Layer();
    const scoreboard = new Scoreboard();

    this.world
      // These run every frame, in this order.
      .addSystem(new Targeting(crowd, roll))
      .addSystem(new Movement(crowd, roll))
      .addSystem(combat(roll))
      .addSystem(fading)
      // These have no `update`: they answer to what the others write.
      .addSystem(new Deaths())
      .addSystem(new Loot(roll))
      .addSystem(scoreboard);

    scoreboard.scores$.subscribe((scores) => (this.scores = scores));
    this.world.batch(() => deploy(this.world, roll));
  }

  /** The last army standing, once there is only one. */
  get winner(): ArmyName | undefined {
    const left = this.scores.filter(({ standing }) => standing > 0);
    return left.length === 1 ? left[0]?.army : undefined;
  }

  step(): void {
    this.world.update(FRAME);
  }
}
