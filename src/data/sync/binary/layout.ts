// The constants of the binary format. docs/data/binary-patch-format.md describes the layout.

/** "RXW" */
export const MAGIC: readonly number[] = [0x52, 0x58, 0x57];
export const BINARY_VERSION = 1;

/** How a column holds its numbers. */
export const FLOAT_64 = 0;
export const FLOAT_32 = 1;
/** Each cell is a whole number, counted from the least in the column. */
export const INTEGERS = 2;
/** The same, for a whole number of steps of the column's precision. */
export const STEPS = 3;

/** The most bytes that a cell of `INTEGERS` or `STEPS` takes. */
export const MAX_CELL_WIDTH = 4;
