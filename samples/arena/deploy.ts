import type { World } from 'rx-world';
import { ARMIES } from './armies';
import { Fighter, Health, Legs, Position, Weapon } from './components';
import type { Dice } from './dice';
import { HEIGHT, WIDTH } from './field';

const RANKS = 25;
const FILES = 30;

/** How many fighters each army starts with. */
export const ARMY_SIZE = RANKS * FILES;

const archer = () => [Health({ hp: 12 }), Weapon({ damage: 5, reach: 8, reload: 0.9 })];
const knight = () => [Health({ hp: 40 }), Weapon({ damage: 14 })];
const pikeman = () => [Health, Weapon({ reach: 2.5 })];

/** Lines each army up in its corner, with the archers behind. */
export function deploy(world: World, roll: Dice): void {
  for (let place = 0; place < ARMY_SIZE; place++) {
    const file = Math.floor(place / RANKS);
    const rank = place % RANKS;
    const x = 2 + file * 2 + (rank % 2);
    const y = 1 + rank;

    // The armies take turns, so that none of them always gets to strike first.
    for (const { name, Banner, corner } of ARMIES) {
      const equip = rank < 6 ? archer : roll(5) === 0 ? knight : pikeman;
      world.spawn(
        Banner,
        new Fighter(name),
        Position({ x: corner.x ? WIDTH - 1 - x : x, y: corner.y ? HEIGHT - 1 - y : y }),
        Legs({ speed: 6 + roll(5) }),
        ...equip(),
      );
    }
  }
}
