export const TURN = Math.PI * 2;

export function between(low: number, high: number): number {
  return low + Math.random() * (high - low);
}

/** Brings `value` into the range from `-span / 2` to `span / 2`, as on a ring. */
export function wrap(value: number, span: number): number {
  return value - span * Math.round(value / span);
}

export function velocity(angle: number, speed: number): { vx: number; vy: number } {
  return { vx: Math.cos(angle) * speed, vy: Math.sin(angle) * speed };
}
