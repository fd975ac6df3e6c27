import { component, tag } from 'rx-world';
import { createRegistry } from 'rx-world/persist';

export const ARENA = { width: 960, height: 600 };
export const PLAYER_RADIUS = 18;
export const WINNING_SCORE = 40;

export const Position = component('Position', { x: 0, y: 0 });
export const Player = component('Player', { name: '', hue: 0 });
export const Score = component('Score', { points: 0, wins: 0 });
export const Orb = component('Orb', { worth: 1 });
/** On a player whose connection has dropped, for as long as the seat is kept. */
export const Away = tag('Away');
/** Where a player's treasure is buried. Anyone who gets there takes it, so its place is a secret. */
export const Treasure = component('Treasure', { x: 0, y: 0 });
/** The last of a player's inputs that the server has run. */
export const LastInput = component('LastInput', { sequence: 0 });
/** A resource with the server's time. It changes in each tick, so a live link is never silent. */
export const Clock = component('Clock', { seconds: 0 });

/** What crosses the network. Any other component stays on the side that added it. */
export const replicated = { Position, Player, Score, Orb, Away, Treasure, LastInput, Clock };
export const registry = createRegistry(replicated);
/** Of the replicated components, those that are sent only to the player who has them. */
export const secrets = [Treasure, LastInput];
