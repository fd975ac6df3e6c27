import type { EntityData } from '../codec';

export const FORMAT = 'rx-world-patch';
export const VERSION = 1;

/** A world's full state, or what changed since the patch before. It is plain JSON data. */
export interface WorldPatch {
  /** Tells a patch from other messages. */
  readonly format: 'rx-world-patch';
  /** The version of this layout. */
  readonly version: number;
  /** Names the subscription that made it. */
  readonly stream: string;
  /** 0 for the full state, then one more for each patch of the stream. */
  readonly sequence: number;
  /** The versions of the types in it that are past their first. */
  readonly versions?: Readonly<Record<string, number>>;
  /** Whole entities, each with its `$id`. */
  readonly added?: readonly EntityData[];
  /** For each `$id`, the components and lists of links that differ. `null` removes one. */
  readonly changed?: readonly EntityData[];
  /** The ids of the entities that left. */
  readonly removed?: readonly number[];
  /** The resources that differ. */
  readonly resources?: EntityData;
  /** Sources that stand in a row among those of a target, before another source or last. */
  readonly order?: readonly {
    readonly relation: string;
    readonly target: number | string;
    readonly sources: readonly (number | string)[];
    readonly before: number | string | null;
  }[];
}

/** One item of a patch's `order`: consecutive sources of one target, and the source that follows them. */
export type SourceRun = NonNullable<WorldPatch['order']>[number];
