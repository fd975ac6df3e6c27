import { Graphics, Texture } from 'pixi.js';
import type { Power } from '../game/components';
import { between, TURN } from '../game/maths';
import { COLORS, rockColor } from '../game/palette';

const HULL = 0x0b0d24;

/** Strokes a path several times, wide and faint to thin and bright, which glows without a filter. */
function neon(color: number, trace: (pen: Graphics) => Graphics, pen = new Graphics()): Graphics {
  for (const [width, alpha] of [
    [15, 0.05],
    [9, 0.1],
    [5, 0.22],
    [2, 1],
  ]) {
    trace(pen).stroke({ color, width, alpha, join: 'round', cap: 'round' });
  }
  return pen;
}

export function shipShape(): Graphics {
  const hull = [23, 0, -15, 15, -8, 0, -15, -15];
  const filled = new Graphics().poly(hull).fill(0x0d3346);
  return neon(COLORS.ship, (pen) => pen.poly(hull), filled)
    .poly([11, 0, 0, 3.5, 0, -3.5])
    .fill(0xffffff);
}

export function ringShape(color: number, radius: number): Graphics {
  return neon(color, (pen) => pen.circle(0, 0, radius));
}

export function bulletShape(): Graphics {
  return neon(COLORS.bullet, (pen) => pen.moveTo(-12, 0).lineTo(4, 0));
}

/** A jagged outline, with facets that are shaded around a peak. */
export function rockShape(size: number, radius: number): Graphics {
  const color = rockColor(size);
  const count = 6 + size * 2;
  const corners = Array.from({ length: count }, (_, i) => {
    const angle = ((i + between(-0.25, 0.25)) / count) * TURN;
    const reach = radius * between(0.8, 1.12);
    return { x: Math.cos(angle) * reach, y: Math.sin(angle) * reach };
  });
  const peak = { x: radius * between(-0.3, 0.3), y: radius * between(-0.3, 0.3) };
  const rock = new Graphics().poly(corners).fill(HULL);
  corners.forEach((corner, i) => {
    const alpha = 0.16 + 0.12 * Math.cos((i / count) * TURN) + between(-0.04, 0.04);
    rock.poly([peak, corner, corners[(i + 1) % count]]).fill({ color, alpha });
  });
  return neon(color, (pen) => pen.poly(corners), rock);
}

const ICONS: Record<Power, (pen: Graphics) => Graphics> = {
  shield: (pen) => pen.poly([0, -9, 7, -6, 6, 3, 0, 9, -6, 3, -7, -6]),
  rapid: (pen) => pen.poly([3, -10, -6, 2, -1, 2, -3, 10, 6, -2, 1, -2]),
  spread: (pen) => pen.poly([-8, -5, 0, 8, 8, -5], false).moveTo(0, 8).lineTo(0, -9),
};

export function pickupShape(power: Power): Graphics {
  return neon(COLORS[power], ICONS[power], ringShape(COLORS[power], 19));
}

/** A white disc that fades to its edge, to be tinted. */
export function glowTexture(size: number): Texture {
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const context = canvas.getContext('2d')!;
  const middle = size / 2;
  const fade = context.createRadialGradient(middle, middle, 0, middle, middle, middle);
  for (let i = 0; i <= 8; i++) fade.addColorStop(i / 8, `rgb(255 255 255 / ${(1 - i / 8) ** 2})`);
  context.fillStyle = fade;
  context.fillRect(0, 0, size, size);
  return Texture.from(canvas);
}
