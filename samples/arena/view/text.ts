import type { Battle } from '../battle';
import type { View } from './view';

const FRAMES_PER_LINE = 25;

/** Plain lines for a pipe or a file, as fast as the battle can be fought. */
export function textView(out: NodeJS.WritableStream): View {
  return {
    pace: 0,
    show(battle) {
      const { frame } = battle.world.time;
      if (frame === 0) out.write(`${title(battle)}\n`);
      if (frame % FRAMES_PER_LINE === 0) out.write(`${progress(battle)}\n`);
    },
    dispose() {
      // Plain lines leave nothing to put back.
    },
  };
}

export function title({ seed, world }: Battle): string {
  return `rx-world arena, seed ${seed}: ${world.size} entities`;
}

export function clock({ world }: Battle): string {
  return `${world.time.elapsed.toFixed(1)}s`;
}

/** The closing table, and who won. */
export function result(battle: Battle): string {
  const ranked = [...battle.scores].sort((a, b) => b.standing - a.standing || b.kills - a.kills);
  return [
    row('Army', 'Standing', 'Kills', 'Gold'),
    ...ranked.map(({ army, standing, kills, gold }) => row(army, standing, kills, gold)),
    '',
    battle.winner
      ? `${battle.winner} wins after ${clock(battle)} of battle.`
      : `Called off after ${clock(battle)} of battle.`,
  ].join('\n');
}

function progress(battle: Battle): string {
  const armies = battle.scores.map(
    ({ army, standing }) => `${army} ${String(standing).padStart(3)}`,
  );
  return [clock(battle).padStart(6), ...armies].join('   ');
}

function row(name: string, ...cells: (string | number)[]): string {
  return name.padEnd(6) + cells.map((cell) => String(cell).padStart(10)).join('');
}
