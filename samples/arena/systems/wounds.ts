import { emit, events$, Lifetime, type World } from 'rx-world';
import { Health, Legs, Weapon } from '../components';
import { Slain, Struck } from '../events';

/** Takes health from a fighter that is struck, and turns it into a body when none is left. */
export function takeWounds(world: World): void {
  events$(world.query(Health), Struck).subscribe(({ current: fighter, data: { by, damage } }) => {
    const health = fighter.require(Health);
    health.hp -= damage;
    if (health.hp > 0) return;
    fighter.remove(Health, Weapon, Legs).add(new Lifetime(1));
    emit(fighter, Slain, { by });
  });
}
