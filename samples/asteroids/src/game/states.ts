import { defineStates, type World } from 'rx-world';

export const Screen = defineStates('Screen', ['title', 'playing', 'over']);
/** A pause is no screen, because leaving `Screen.playing` removes the entities of the round. */
export const Clock = defineStates('Clock', ['running', 'paused']);

/** Starts a round, or resumes one that is paused. */
export function play({ resources }: World): void {
  resources.add(Screen.playing, Clock.running);
}

export function pause({ resources }: World): void {
  if (resources.has(Screen.playing)) resources.add(Clock.paused);
}

export function togglePause(world: World): void {
  if (world.resources.has(Clock.paused)) play(world);
  else pause(world);
}

export function playOrPause(world: World): void {
  if (world.resources.has(Screen.playing)) togglePause(world);
  else play(world);
}
