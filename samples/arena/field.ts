import type { Entity } from 'rx-world';

export const WIDTH = 156;
export const HEIGHT = 72;

export interface Tile {
  readonly x: number;
  readonly y: number;
}

export function distance(a: Tile, b: Tile): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/**
 * One layer of the field, with room for one entity on each tile. For whole tiles, an array is faster
 * than the searches by distance of `rx-world/spatial`.
 */
export class Layer {
  readonly #tiles = new Array<Entity | undefined>(WIDTH * HEIGHT).fill(undefined);

  at(tile: Tile): Entity | undefined {
    return isOnField(tile) ? this.#tiles[indexOf(tile)] : undefined;
  }

  isFree(tile: Tile): boolean {
    return isOnField(tile) && !this.at(tile);
  }

  put(tile: Tile, entity: Entity): void {
    this.#tiles[indexOf(tile)] = entity;
  }

  clear(tile: Tile): void {
    this.#tiles[indexOf(tile)] = undefined;
  }
}

function isOnField({ x, y }: Tile): boolean {
  return x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT;
}

function indexOf({ x, y }: Tile): number {
  return y * WIDTH + x;
}
