import { truncate, type DataCursor } from './data-cursor';

/** The name that `key` is most likely a typo for, if any is near enough. */
export function nearestName(key: string, names: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let fewestEdits = Math.min(2, Math.floor(key.length / 3)) + 1;
  for (const name of names) {
    if (Math.abs(name.length - key.length) >= fewestEdits) continue;
    const edits = countEdits(key.toLowerCase(), name.toLowerCase());
    if (edits >= fewestEdits) continue;
    nearest = name;
    fewestEdits = edits;
  }
  return nearest;
}

/** Warns of the field at the cursor, which the defaults lack. */
export function warnOfUnknownField(
  key: string,
  meant: string | undefined,
  cursor: DataCursor,
): void {
  cursor.warn(
    'UNKNOWN_FIELD',
    `the defaults have no field "${truncate(key)}"${meant === undefined ? '' : `, but have "${meant}"`}`,
    'Correct its spelling, or give the field a default',
  );
}

/** How many letters must be added, dropped, changed or swapped to make one word of the other. */
function countEdits(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(change, rows[i - 1][j] + 1, row[j - 1] + 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
