import type { World } from 'rx-world';
import { ARENA, Away, Orb, PLAYER_RADIUS, Player, Position } from '../common/components';
import { Figure } from './figures';

type Pen = CanvasRenderingContext2D;
interface Point {
  readonly x: number;
  readonly y: number;
}

const colour = (hue: number, lightness = 62, alpha = 1): string =>
  `hsl(${hue} 95% ${lightness}% / ${alpha})`;

/** Draws the world on a canvas in each frame. The floor is the canvas's background. */
export function showStage(world: World, canvas: HTMLCanvasElement, mySession: () => string): void {
  const pen = canvas.getContext('2d')!;
  const draw = (): void => {
    const scale = (canvas.clientWidth * devicePixelRatio) / ARENA.width;
    const width = Math.round(ARENA.width * scale);
    if (canvas.width !== width) Object.assign(canvas, { width, height: ARENA.height * scale });
    pen.setTransform(scale, 0, 0, scale, 0, 0);
    pen.clearRect(0, 0, ARENA.width, ARENA.height);

    world.query(Position, Orb).each((orb, at, { worth }) => {
      const hue = worth > 1 ? 45 : 215;
      const radius = 4 + worth * 1.6 + Math.sin(world.time.elapsed * 3 + orb.id);
      glow(pen, at, radius * 4, hue);
      disc(pen, at, radius, colour(hue, worth > 1 ? 68 : 88));
    });
    world.query(Figure, Player).each((player, figure, { name, hue, sessionId }) => {
      pen.globalAlpha = player.has(Away) ? 0.35 : 1;
      trail(pen, figure.trail, hue);
      glow(pen, figure, PLAYER_RADIUS * 3, hue);
      if (sessionId === mySession()) disc(pen, figure, PLAYER_RADIUS + 3, 'white');
      disc(pen, figure, PLAYER_RADIUS, colour(hue));
      eyes(pen, figure, figure.trail[0] ?? figure);
      label(pen, figure, name, hue);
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
  pen.font = '600 17px system-ui, sans-serif';
  pen.textAlign = 'center';
  pen.fillStyle = colour(hue, 85);
  pen.fillText(name, x, y < 60 ? y + PLAYER_RADIUS + 24 : y - PLAYER_RADIUS - 12);
}
