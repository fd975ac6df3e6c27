import { World } from 'rx-world';
import type { ArmyName } from './armies';
import { deploy } from './deploy';
import { createDice } from './dice';
import { Layer } from './field';
import { combat } from './systems/combat';
import { dropLoot } from './systems/loot';
import { Movement } from './systems/movement';
import { scores$, type Score } from './systems/scoreboard';
import { Targeting } from './systems/targeting';
import { takeWounds } from './systems/wounds';

/** Seconds of battle in a frame. The clock on the wall has no say, so a seed fixes the outcome. */
const FRAME = 0.1;

/** Four armies on one field, until one is left. */
export class Battle {
  readonly world = new World();
  scores: readonly Score[] = [];

  constructor(readonly seed: number) {
    const roll = createDice(seed);
    const crowd = new Layer();

    this.world
      // These run every frame, in this order.
      .addSystem(new Targeting(crowd, roll))
      .addSystem(new Movement(crowd, roll))
      .addSystem(combat(roll));

    // These answer to what the systems emit and write.
    takeWounds(this.world);
    dropLoot(this.world, roll);
    scores$(this.world).subscribe((scores) => (this.scores = scores));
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
