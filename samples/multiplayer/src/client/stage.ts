import type { World } from 'rx-world';
import { ARENA, Away, Orb, PLAYER_RADIUS, Player, Position, Treasure } from '../common/components';
import { Figure } from './figures';
import { oriented, type Point } from './orientation';

type Pen = CanvasRenderingContext2D;

const colour = (hue: number, lightness = 62, alpha = 1): string =>
  `hsl(${hue} 95% ${lightness}% / ${alpha})`;

/** Draws the world on a canvas in each frame. The floor is the canvas's background. */
export function showStage(world: World, canvas: HTMLCanvasElement): void {
  const pen = canvas.getContext('2d')!;
  const draw = (): void => {
    const size = oriented({ x: ARENA.width, y: ARENA.height });
    const scale = (canvas.clientWidth * devicePixelRatio) / size.x;
    const width = Math.round(size.x * scale);
    const height = Math.round(size.y * scale);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    pen.setTransform(scale, 0, 0, scale, 0, 0);
    pen.clearRect(0, 0, size.x, size.y);
    pen.font = `600 ${Math.max(17, (12 * devicePixelRatio) / scale)}px system-ui, sans-serif`;

    world.query(Treasure).each((_player, place) => cross(pen, oriented(place)));
    world.query(Position, Orb).each((orb, position, { worth }) => {
      const at = oriented(position);
      const hue = worth > 1 ? 45 : 215;
      const radius = 4 + worth * 1.6 + Math.sin(world.time.elapsed * 3 + orb.id);
      glow(pen, at, radius * 4, hue);
      disc(pen, at, radius, colour(hue, worth > 1 ? 68 : 88));
    });
    world.query(Figure, Player).each((player, figure, { name, hue }) => {
      const at = oriented(figure);
      const points = figure.trail.map(oriented);
      pen.globalAlpha = player.has(Away) ? 0.35 : 1;
      trail(pen, points, hue);
      glow(pen, at, PLAYER_RADIUS * 3, hue);
      if (player.has(Treasure)) disc(pen, at, PLAYER_RADIUS + 3, 'white');
      disc(pen, at, PLAYER_RADIUS, colour(hue));
      eyes(pen, at, points[0] ?? at);
      label(pen, at, name, hue);
    });
    pen.globalAlpha = 1;
  };
  world.addSystem(draw, { phase: 'render' });
}

function disc(pen: Pen, { x, y }: Point, radius: number, fill: string | CanvasGradient): void {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.arc(x, y, radius, 0, Math.PI * 2);
  pen.fill();
}

function glow(pen: Pen, at: Point, radius: number, hue: number): void {
  const light = pen.createRadialGradient(at.x, at.y, 0, at.x, at.y, radius);
  light.addColorStop(0, colour(hue, 62, 0.55));
  light.addColorStop(1, colour(hue, 62, 0));
  disc(pen, at, radius, light);
}

function cross(pen: Pen, { x, y }: Point): void {
  glow(pen, { x, y }, 36, 350);
  pen.lineCap = 'round';
  pen.lineWidth = 5;
  pen.strokeStyle = colour(350, 72);
  pen.beginPath();
  for (const side of [-10, 10]) {
    pen.moveTo(x - side, y - 10);
    pen.lineTo(x + side, y + 10);
  }
  pen.stroke();
}

function trail(pen: Pen, points: readonly Point[], hue: number): void {
  pen.lineCap = pen.lineJoin = 'round';
  pen.strokeStyle = colour(hue, 62, 0.13);
  // Ever shorter and wider strokes add up to a tail that tapers and fades.
  for (let share = 0; share < 1; share += 0.125) {
    pen.lineWidth = PLAYER_RADIUS * (0.4 + 1.5 * share);
    pen.beginPath();
    for (const { x, y } of points.slice(Math.floor(points.length * share))) pen.lineTo(x, y);
    pen.stroke();
  }
}

/** They look where the player is going. */
function eyes(pen: Pen, at: Point, from: Point): void {
  const distance = Math.max(40, Math.hypot(at.x - from.x, at.y - from.y));
  const x = at.x + ((at.x - from.x) / distance) * 6;
  const y = at.y + ((at.y - from.y) / distance) * 6 - 2;
  for (const side of [-6, 6]) disc(pen, { x: x + side, y }, 3.2, '#0a0e22');
}

function label(pen: Pen, { x, y }: Point, name: string, hue: number): void {
  pen.textAlign = 'center';
  pen.fillStyle = colour(hue, 85);
  pen.fillText(name, x, y < 60 ? y + PLAYER_RADIUS + 24 : y - PLAYER_RADIUS - 12);
}
