import { beforeAll, describe, expect, it } from '@jest/globals';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { ARMIES } from '../../samples/arena/armies';
import { Battle } from '../../samples/arena/battle';
import { Coins, Fighter, Health, Position } from '../../samples/arena/components';
import { ARMY_SIZE } from '../../samples/arena/deploy';
import { picture } from '../../samples/arena/view/picture';
import { result } from '../../samples/arena/view/text';

const PATIENCE = 120_000;
const MAX_FRAMES = 2_000;

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

function fight(battle: Battle, frames = MAX_FRAMES): Battle {
  while (!battle.winner && battle.world.time.frame < frames) battle.step();
  return battle;
}

/** Runs the sample as `npm start` does, with its output piped. */
async function start(args: string[], onOutput?: (child: ReturnType<typeof spawn>) => void) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'samples/arena/main.ts', ...args], {
    timeout: PATIENCE,
    killSignal: 'SIGKILL',
  });
  let out = '';
  let err = '';
  child.stdout.on('data', (chunk) => (out += String(chunk)));
  child.stderr.on('data', (chunk) => (err += String(chunk)));
  child.stdout.once('data', () => onOutput?.(child));
  const [code] = (await once(child, 'close')) as [number | null];
  return { code, out, err };
}

describe('the arena', () => {
  let battle: Battle;
  let dropped = 0;

  beforeAll(() => {
    battle = new Battle(7);
    battle.world.componentAdded$(Coins).subscribe(({ component }) => (dropped += component.gold));
    fight(battle);
  }, PATIENCE);

  it('ends by itself, with only the winners alive', () => {
    const living = battle.world.query(Fighter, Health).entities;
    const armies = new Set(living.map((entity) => entity.require(Fighter).army));
    expect([...armies]).toEqual([battle.winner]);
  });

  it('counts each of its 3,000 fighters as either standing or killed', () => {
    const standing = sum(battle.scores.map((score) => score.standing));
    expect(standing).toBe(battle.world.query(Health).size);
    expect(standing + sum(battle.scores.map((score) => score.kills))).toBe(3_000);
  });

  it('counts each dropped coin as either claimed or on the ground', () => {
    const claimed = sum(battle.scores.map((score) => score.gold));
    const lying = sum(battle.world.query(Coins).entities.map((pile) => pile.require(Coins).gold));
    expect(claimed).toBeGreaterThan(0);
    expect(claimed + lying).toBe(dropped);
  });

  it(
    'keeps fighters on separate tiles, and fights another battle for another seed',
    () => {
      const tiles = (seed: number) =>
        fight(new Battle(seed), 30)
          .world.query(Position, Health)
          .entities.map((entity) => JSON.stringify(entity.require(Position)));
      const first = tiles(1);
      expect(new Set(first).size).toBe(first.length);
      expect(tiles(2)).not.toEqual(first);
    },
    PATIENCE,
  );

  it.each([
    [79, 24],
    [200, 60],
    [50, 8],
  ])('draws a picture that fits %i columns and %i rows', (columns, rows) => {
    const lines = picture(battle, columns, rows).map(stripVTControlCharacters);
    expect(lines.length).toBeLessThanOrEqual(rows);
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(columns);
    expect(lines.slice(-4).map((line) => line.split(' ')[0])).toEqual(ARMIES.map((a) => a.name));
  });

  it(
    'prints plain lines when piped, and reaches the same outcome for the same seed',
    async () => {
      const { code, out, err } = await start(['--seed', '7']);
      expect({ code, err }).toEqual({ code: 0, err: '' });
      expect(out).toMatch(/^[ -~\n]+$/);
      expect(out).toContain(`seed 7: ${ARMY_SIZE * ARMIES.length} entities`);
      expect(out).toContain(result(battle));
    },
    PATIENCE,
  );

  it(
    'stops quietly when its reader closes the pipe',
    async () => {
      const { code, err } = await start([], (child) => child.stdout?.destroy());
      expect({ code, err }).toEqual({ code: 0, err: '' });
    },
    PATIENCE,
  );

  it(
    'calls the battle off when interrupted',
    async () => {
      const { code, out } = await start([], (child) => child.kill('SIGINT'));
      expect(code).toBe(130);
      expect(out).toContain('Called off after');
    },
    PATIENCE,
  );

  it.each(['--seed=many', '--seed=4294967296', '--speed'])(
    'refuses %s and shows its usage',
    async (arg) => {
      const { code, out, err } = await start([arg]);
      expect({ code, out }).toEqual({ code: 2, out: '' });
      expect(err).toContain('Usage: npm start');
    },
    PATIENCE,
  );
});
