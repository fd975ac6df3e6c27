import { Lifetime, type World } from 'rx-world';
import type { ArmyName } from '../armies';
import type { Battle } from '../battle';
import { Coins, Fighter, Health, Position } from '../components';
import { ARMY_SIZE } from '../deploy';
import { HEIGHT, WIDTH, type Tile } from '../field';
import type { Score } from '../systems/scoreboard';
import { clock, title } from './text';

// Colours are numbers in the terminal's palette of 256.
const GROUND = 233;
const GOLD = 220;
const FLASH = 231;
const ASH = 238;
const UNIFORMS: Record<ArmyName, { fresh: number; hurt: number }> = {
  Ember: { fresh: 203, hurt: 124 },
  Tide: { fresh: 39, hurt: 25 },
  Moss: { fresh: 77, hurt: 28 },
  Dusk: { fresh: 177, hurt: 91 },
};

const ink = (colour: number) => `\x1b[38;5;${colour}m`;
const paper = (colour: number) => `\x1b[48;5;${colour}m`;
const RESET = '\x1b[0m';

/** The lines of one frame: a heading, the field at the largest size that fits, and the scores. */
export function picture(battle: Battle, columns: number, rows: number): string[] {
  const fieldRows = Math.max(1, rows - battle.scores.length - 1);
  const scale = Math.min(1, columns / WIDTH, (fieldRows * 2) / HEIGHT);
  const width = Math.max(1, Math.floor(WIDTH * scale));
  const height = Math.max(1, Math.floor((HEIGHT * scale) / 2)) * 2;

  return [
    `${title(battle)}, ${clock(battle)}`,
    ...halfBlocks(paint(battle.world, width, height), width),
    ...battle.scores.map((score) => scoreLine(score, width)),
  ].slice(0, rows);
}

function paint(world: World, width: number, height: number): Uint8Array {
  const pixels = new Uint8Array(width * height).fill(GROUND);
  const plot = ({ x, y }: Tile, colour: number) => {
    pixels[Math.floor((y * height) / HEIGHT) * width + Math.floor((x * width) / WIDTH)] = colour;
  };

  world.query(Position, Lifetime).each((_body, tile, { remaining }) => {
    plot(tile, remaining > 0.95 ? FLASH : ASH);
  });
  world.query(Position, Coins).each((_pile, tile) => plot(tile, GOLD));
  world.query(Position, Fighter, Health).each((_fighter, tile, { army }, { hp }) => {
    plot(tile, hp > 10 ? UNIFORMS[army].fresh : UNIFORMS[army].hurt);
  });
  return pixels;
}

/** Two pixels to a character: the upper one is the ink of a "▀", the lower one its paper. */
function halfBlocks(pixels: Uint8Array, width: number): string[] {
  const lines: string[] = [];
  for (let start = 0; start < pixels.length; start += width * 2) {
    let line = '';
    let current = '';
    for (let at = start; at < start + width; at++) {
      const colours = ink(pixels[at] ?? GROUND) + paper(pixels[at + width] ?? GROUND);
      line += colours === current ? '▀' : `${colours}▀`;
      current = colours;
    }
    lines.push(line + RESET);
  }
  return lines;
}

function scoreLine({ army, standing, kills, gold }: Score, width: number): string {
  const count = (value: number, label: string) => `${String(value).padStart(5)} ${label}`;
  const name = army.padEnd(6);
  const figures = count(standing, 'standing') + count(kills, 'kills') + count(gold, 'gold');
  const room = Math.max(0, width - name.length - figures.length);
  const bar = '━'.repeat(Math.ceil((standing / ARMY_SIZE) * room));
  const track = '─'.repeat(room - bar.length);
  return ink(UNIFORMS[army].fresh) + name + bar + ink(ASH) + track + RESET + figures;
}
