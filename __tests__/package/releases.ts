/** An example of a release's manual that states a result which was wrong, and was corrected. */
export interface Correction {
  /** The page and the line that opens the block, in the release: `docs/undo.md:12`. */
  readonly example: string;
  readonly reason: string;
  /** Every line that the example prints today. */
  readonly prints: readonly string[];
}

/** A release's test that a type is exactly some type, where today's is a subtype of that. */
export interface NarrowedType {
  /** Where the compiler reports it, in the release's `__tests__/types`: `view.test.ts(12,5)`. */
  readonly assertion: string;
  readonly reason: string;
}

export interface Release {
  readonly commit: string;
  readonly corrections: readonly Correction[];
  readonly narrowedTypes: readonly NarrowedType[];
}

/** Every release. Programs written against any of these must work with today's package. */
export const releases: Release[] = [
  {
    commit: '4ab05ad',
    corrections: [],
    narrowedTypes: [
      {
        assertion: 'queries.test.ts(139,46)',
        reason: '`query.effect` returns a Subscription that is also Disposable.',
      },
    ],
  },
];
