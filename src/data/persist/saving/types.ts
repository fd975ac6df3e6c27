import type { World } from '../../../index';

/** Saved or hand-written data: JSON text, its bytes in UTF-8 or UTF-16, or what parsing it gives. */
export type SaveInput = string | ArrayBuffer | ArrayBufferView | object;

/** How `load` treats the world and its input. */
export interface LoadOptions {
  /** `'replace'`, the default, removes the world's entities first. `'merge'` adds to them. */
  readonly mode?: 'replace' | 'merge';
  /** The most characters or bytes to accept. The default is 268,435,456 (256 MiB). */
  readonly maxSize?: number;
}

/** Where `fromData` looks for the entities that the data refers to. */
export interface FromDataOptions {
  /** The world in which ids are looked up. The new entity is not added to it. */
  readonly world?: World;
}
