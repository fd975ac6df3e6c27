export interface Point {
  readonly x: number;
  readonly y: number;
}

const portrait = matchMedia('(orientation: portrait)');

/** Converts between the arena and the screen, either way. An upright screen swaps the axes. */
export function oriented({ x, y }: Point): Point {
  return portrait.matches ? { x: y, y: x } : { x, y };
}
