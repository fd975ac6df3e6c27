import { times } from '../support/data.js';

// The rules of the game, on plain records with no store. Both libraries must give the same result.
// No rule depends on the order in which units are visited.

/** The components that patches carry. */
export const SENT = ['Position', 'Health', 'Score'];

/** The components of the unit with this serial number: a quarter move, and a tenth have a weapon. */
export function unitOf(serial) {
  const unit = {
    Position: { x: (serial % 1000) + 0.5, y: (serial % 7) + 0.5 },
    Health: { points: 100 },
    Sprite: { frame: serial % 8 },
  };
  if (serial % 4 === 0) unit.Velocity = { x: (serial % 5) + 0.5, y: 0.25 };
  if (serial % 10 === 0) {
    unit.Weapon = { cooldown: ((serial / 10) % 20) + 1 };
    // The fraction keeps any two scores apart, so that there is one right order.
    unit.Score = { points: 1 / (serial + 2) };
  }
  return unit;
}

function play(unit) {
  const { Position, Velocity, Health, Weapon, Score, Sprite } = unit;
  if (Velocity) {
    Velocity.y -= 0.125;
    Velocity.x *= 0.99;
    Position.x += Velocity.x;
    Position.y += Velocity.y;
    if (Position.y < 0) Velocity.y = 1.5;
  }
  if (Weapon) Weapon.cooldown--;
  if (Weapon?.cooldown === 0) {
    Weapon.cooldown = 20;
    Score.points += 1;
    unit.Burning = { left: 5 };
  }
  if (unit.Burning) {
    Health.points -= 2;
    unit.Burning.left--;
    if (unit.Burning.left === 0) delete unit.Burning;
  }
  if (!unit.Burning && Health.points < 100) Health.points += 1;
  Sprite.frame = (Sprite.frame + 1) % 8;
}

/** The units by slot. Each frame replaces the oldest `churn`, and unit n is in slot n % count. */
export function createModel({ count, churn }) {
  const units = times(count, unitOf);
  let serial = count;
  return {
    units,
    frame() {
      for (let i = 0; i < churn; i++, serial++) units[serial % count] = unitOf(serial);
      units.forEach(play);
    },
  };
}
