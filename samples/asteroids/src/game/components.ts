import { component, packed, tag } from 'rx-world';

export const POWERS = ['shield', 'rapid', 'spread'] as const;
export type Power = (typeof POWERS)[number];

/** Anything that drifts across the field. Angles are in radians, clockwise from the right. */
export const Body = component<Body>('Body', {
  x: 0,
  y: 0,
  vx: 0,
  vy: 0,
  angle: 0,
  spin: 0,
  radius: 1,
});
export type Body = Record<'x' | 'y' | 'vx' | 'vy' | 'angle' | 'spin' | 'radius', number>;

export const Ship = component('Ship', { reload: 0 });
/** Size 3 splits into two of size 2, and so on down to 1. */
export const Rock = component('Rock', { size: 3 });
export const Bullet = tag('Bullet');
export const Pickup = component('Pickup', { power: 'shield' as Power });
/** A power in force. */
export const Boost = component('Boost', { power: 'shield' as Power });
export const Caption = component('Caption', { points: 0 });
export const Shockwave = component('Shockwave', { color: 0xffffff });

/** A particle. There are hundreds, so they live in typed arrays. */
export const Spark = packed('Spark', {
  x: 'f32',
  y: 'f32',
  vx: 'f32',
  vy: 'f32',
  left: 'f32',
  span: 'f32',
  color: 'u32',
});

// The rest are resources: there is one of each.

export const Field = component('Field', { width: 1200, height: 750 });
export const Session = component('Session', { wave: 0, lives: 0, banner: '' });
export const Score = component('Score', { points: 0, combo: 0, best: 0 });
/** What the player asks of the ship, whatever the device. A stick gives a `heading` to turn to. */
export const Helm = component('Helm', {
  turn: 0,
  heading: undefined as number | undefined,
  thrust: 0,
  fire: false,
});
