/** A text as a list of pieces: new text, or the start and end of a range in a base text. */
export type Difference = readonly Piece[];
type Piece = string | [start: number, end: number];

/** Matches the position before each entity's id in a save. */
const RECORD_START = /(?="\$id":)/;

/** Describes a save by what it shares with an earlier save: its start, its end and whole entities. */
export function differenceFrom(base: string, text: string): Difference {
  if (base === text) return [[0, base.length]];
  const shortest = Math.min(base.length, text.length);
  const prefix = matchingLength(
    shortest,
    (from, to) => base.slice(from, to) === text.slice(from, to),
  );
  const suffix = matchingLength(
    shortest - prefix,
    (from, to) => sliceFromEnd(base, from, to) === sliceFromEnd(text, from, to),
  );
  const baseEnd = base.length - suffix;
  const textEnd = text.length - suffix;

  const starts = new Map<string, number>();
  let position = prefix;
  for (const record of base.slice(prefix, baseEnd).split(RECORD_START)) {
    starts.set(record, position);
    position += record.length;
  }

  const pieces: Piece[] = [[0, prefix]];
  for (const record of text.slice(prefix, textEnd).split(RECORD_START)) {
    const start = starts.get(record);
    const last = pieces[pieces.length - 1];
    if (start === undefined) pieces.push(record);
    else if (typeof last !== 'string' && last[1] === start) last[1] += record.length;
    else pieces.push([start, start + record.length]);
  }
  pieces.push([baseEnd, base.length]);
  return pieces;
}

/** The text that `differenceFrom` described. */
export function applyDifference(base: string, difference: Difference): string {
  return difference
    .map((piece) => (typeof piece === 'string' ? piece : base.slice(...piece)))
    .join('');
}

/** The length up to which two texts match. Comparing slices is much faster than comparing characters. */
function matchingLength(limit: number, matches: (from: number, to: number) => boolean): number {
  let low = 0;
  let high = limit;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (matches(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

function sliceFromEnd(text: string, from: number, to: number): string {
  return text.slice(text.length - to, text.length - from);
}
