import { World, createLoop } from 'rx-world';
import { WINNING_SCORE, replicated } from '../common/components';
import { MAX_INPUT_SECONDS } from '../common/movement';
import { MAX_NAME_LENGTH } from '../common/protocol';
import { Connection } from './connection';
import { steerWithControls } from './controls';
import { Figure, animateFigures } from './figures';
import { showScoreboard } from './scoreboard';
import { showStage } from './stage';

const find = (selector: string) => document.querySelector<HTMLElement>(selector)!;
const canvas = document.querySelector('canvas')!;
const lobby = document.querySelector('dialog')!;
const address = new URLSearchParams(location.search);
const name = address.get('name') ?? '';
const arena = address.get('arena') || 'meadow';

const world = new World();
const connection = new Connection(world);
steerWithControls(world, find('main'), (input) => connection.move(input));
animateFigures(world);
showStage(world, canvas);
showScoreboard(world, find('#scores'));
createLoop(world, { maxDelta: MAX_INPUT_SECONDS }).start();
find('#goal').textContent = `First to ${WINNING_SCORE} wins a star.`;

/** The form puts its fields in the page's address, so that a reload comes back to the game. */
function showLobby(problem = ''): void {
  for (const input of lobby.querySelectorAll('input')) {
    input.maxLength = MAX_NAME_LENGTH;
    input.value = input.name === 'name' ? name : arena;
  }
  find('#problem').textContent = problem;
  find('#status').textContent = '';
  lobby.show();
}

if (name) {
  find('#arena').textContent = arena;
  connection.status$.subscribe((status) => {
    find('#status').textContent = document.body.dataset.status = status;
  });
  connection.play({ name, arena }).catch((error: Error) => showLobby(error.message));
} else {
  showLobby();
}

// For the browser's console.
Object.assign(window, { orbs: { world, connection, Figure, ...replicated } });
