import { component, tag } from 'rx-world';
import { createRegistry } from 'rx-world/persist';

export const ARENA = { width: 960, height: 600 };
export const PLAYER_RADIUS = 18;
export const WINNING_SCORE = 40;

export const Position = component('Position', { x: 0, y: 0 });
export const Player = component('Player', { sessionId: '', name: '', hue: 0 });
export const Score = component('Score', { points: 0, wins: 0 });
export const Orb = component('Orb', { worth: 1 });
/** On a player whose connection has dropped, for as long as the seat is kept. */
export const Away = tag('Away');

/** What crosses the network. Any other component stays on the side that added it. */
export const replicated = { Position, Player, Score, Orb, Away };
export const registry = createRegistry(replicated);
