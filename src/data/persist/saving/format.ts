/** What a save has as its `format`. */
export const FORMAT = 'rx-world';

/** The version of the format that is written, and the latest that is read. */
export const VERSION = 1;
