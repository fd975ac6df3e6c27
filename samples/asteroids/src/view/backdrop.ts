import { Container, Graphics, Sprite } from 'pixi.js';
import { between } from '../game/maths';
import { glowTexture } from './shapes';

const REACH = 1100;

/** Nebulae and stars, enough to cover a field of any usual shape. */
export function backdrop(): Container {
  const texture = glowTexture(256);
  const nebulae = [
    { x: -380, y: -200, tint: 0x4526b8 },
    { x: 420, y: 260, tint: 0x0b5f8a },
  ].map((cloud) => new Sprite({ ...cloud, texture, anchor: 0.5, scale: 5.5, alpha: 0.55 }));

  const stars = new Graphics();
  for (let i = 0; i < 1000; i++) {
    const size = 1 + Math.random() ** 4 * 1.6;
    stars
      .rect(between(-REACH, REACH), between(-REACH, REACH), size, size)
      .fill({ color: 0xcfdcff, alpha: between(0.2, 0.85) });
  }
  return new Container({ children: [...nebulae, stars] });
}
