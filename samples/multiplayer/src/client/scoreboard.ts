import type { World } from 'rx-world';
import { merge } from 'rxjs';
import { Away, Player, Score, WINNING_SCORE } from '../common/components';

/** Lists the players, best first. It is redrawn when a score, a player or an absence changes. */
export function showScoreboard(world: World, list: HTMLElement): void {
  const players = world.query(Player, Score);
  merge(players.changes$, world.query(Away).changes$).subscribe(() => {
    const rows = [...players]
      .sort((a, b) => b.require(Score).points - a.require(Score).points)
      .map((player) => {
        const { name, hue } = player.require(Player);
        const { points, wins } = player.require(Score);
        const row = document.createElement('li');
        row.classList.toggle('away', player.has(Away));
        row.style.setProperty('--hue', String(hue));
        row.style.setProperty('--progress', `${(100 * points) / WINNING_SCORE}%`);
        row.append(
          cell('name', name),
          cell('wins', wins ? `★${wins}` : ''),
          cell('points', points),
        );
        return row;
      });
    list.replaceChildren(...rows);
  });
}

/** Names come from other players, so they are only ever written as text. */
function cell(className: string, text: string | number): HTMLElement {
  return Object.assign(document.createElement('span'), { className, textContent: String(text) });
}
