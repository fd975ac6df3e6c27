import type { BufferGeometry } from 'three';

/** A piece of the island. One geometry is what is seen, picked and walked on. */
export class Terrain {
  constructor(
    readonly geometry: BufferGeometry,
    readonly color: string,
  ) {}
}
