import { printParseErrorCode, visit, type JSONVisitor } from 'jsonc-parser';
import { isObject, type Fields } from '../../../internal';
import { DataCursor, MAX_DEPTH, truncate } from '../../codec';

/** Tags such as `$Map` and `$class` nest JSON deeper than the value that it stands for. */
export const MAX_NESTING = 4 * MAX_DEPTH;

/** How much of a long text is checked for depth before all of it is parsed. */
const PREVIEW_LENGTH = 65_536;

const EXPECTED: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'a name in double quotes',
  ValueExpected: 'a value',
  ColonExpected: 'a colon',
  CommaExpected: 'a comma',
  CloseBraceExpected: 'a comma or }',
  CloseBracketExpected: 'a comma or ]',
  EndOfFileExpected: 'the end',
  InvalidSymbol: 'a value, or a name in double quotes,',
  InvalidNumberFormat: 'a number',
  UnexpectedEndOfNumber: 'a number',
  UnexpectedEndOfComment: 'a comment that ends with */',
  UnexpectedEndOfString: 'a string with a closing quote',
  InvalidUnicode: 'a string with four hexadecimal digits after \\u',
  InvalidEscapeCharacter: 'a string with valid escapes (write \\\\ for a backslash)',
  InvalidCharacter: 'a string without control characters (write \\t for a tab)',
};

/** Parses JSON that may have comments and trailing commas, and warns of each repeated key. */
export function parseJson(text: string, cursor: DataCursor): unknown {
  // Values that are deep further on are refused as they are read, which spares a second pass.
  if (text.length > PREVIEW_LENGTH) expectShallow(text.slice(0, PREVIEW_LENGTH), cursor);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return JSON.parse(toStrictJson(text, cursor));
  }
  // A repeated key leaves fewer keys in the value than in the text. Only then is a slow pass needed.
  if (countKeys(json) < countPossibleKeys(text)) toStrictJson(text, cursor);
  return json;
}

/** A position as an editor shows it. */
export function lineAndColumn(text: string, position: number): string {
  const breaks = /\r\n?|\n/g;
  let line = 1;
  let start = 0;
  while (breaks.test(text) && breaks.lastIndex <= position) {
    line++;
    start = breaks.lastIndex;
  }
  return `line ${line}, column ${position - start + 1}`;
}

function countKeys(json: unknown): number {
  let count = 0;
  const pending = isObject(json) ? [json] : [];
  while (pending.length > 0) {
    const next = pending.pop()!;
    const values: unknown[] = Array.isArray(next) ? next : Object.values(next as Fields);
    if (values !== next) count += values.length;
    for (const value of values) if (isObject(value)) pending.push(value);
  }
  return count;
}

/** Counts every key, and also whatever looks like the end of a key inside a string. */
function countPossibleKeys(text: string): number {
  const endOfKey = /"\s*:/g;
  let count = 0;
  while (endOfKey.test(text)) count++;
  return count;
}

function expectShallow(text: string, cursor: DataCursor): void {
  let depth = 0;
  const open = (offset: number): void => {
    depth++;
    if (depth > MAX_NESTING) refuseNesting(text, offset, cursor);
  };
  const close = (): void => {
    depth--;
  };
  visit(text, { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close });
}

/** Gives the text without its comments and trailing commas. Throws at the first syntax error. */
function toStrictJson(text: string, cursor: DataCursor): string {
  const cuts: { start: number; end: number }[] = [];
  /** The keys so far of each open bracket. */
  const scopes: Set<string>[] = [];
  /** The offset of the last comma, until something other than a comment follows the comma. */
  let comma: number | undefined;
  const open = (offset: number): void => {
    comma = undefined;
    scopes.push(new Set());
    if (scopes.length > MAX_NESTING) refuseNesting(text, offset, cursor);
  };
  const close = (): void => {
    if (comma !== undefined) cuts.push({ start: comma, end: comma + 1 });
    comma = undefined;
    scopes.pop();
  };
  const visitor: JSONVisitor = {
    onObjectBegin: open,
    onArrayBegin: open,
    onObjectEnd: close,
    onArrayEnd: close,
    onObjectProperty(key, _offset, _length, line, column, pathOf) {
      const keys = scopes[scopes.length - 1];
      if (keys.has(key) && key !== '$comment') {
        new DataCursor(cursor.operation, pathOf()).warn(
          'REPEATED_KEY',
          `"${truncate(key)}" is given again at line ${line + 1}, column ${column + 1}, and only the last one counts`,
          'Keep one, and list several links in an array',
        );
      }
      keys.add(key);
    },
    onLiteralValue() {
      comma = undefined;
    },
    onSeparator(separator, offset) {
      if (separator === ',') comma = offset;
    },
    onComment(offset, length) {
      cuts.push({ start: offset, end: offset + length });
    },
    onError(code, offset) {
      refuseSyntax(text, offset, EXPECTED[printParseErrorCode(code)] ?? 'JSON', cursor);
    },
  };
  visit(text, visitor, { allowTrailingComma: true });

  cuts.sort((a, b) => a.start - b.start);
  const kept = cuts.map(({ start }, at) => text.slice(cuts[at - 1]?.end ?? 0, start));
  return kept.join('') + text.slice(cuts.at(-1)?.end ?? 0);
}

function refuseNesting(text: string, offset: number, cursor: DataCursor): never {
  const cause = `at ${lineAndColumn(text, offset)}, brackets are nested over ${MAX_NESTING} deep`;
  return cursor.fail('TOO_LARGE', cause, 'Flatten the data');
}

function refuseSyntax(text: string, offset: number, expected: string, cursor: DataCursor): never {
  const found =
    offset < text.length
      ? `found ${JSON.stringify(text.slice(offset, offset + 12))}`
      : 'the text ends, as if it were cut short';
  const remedy = text.slice(0, 4).includes('\0')
    ? 'Pass the bytes of the file, in UTF-8 or UTF-16'
    : 'Correct the JSON, or use a whole copy';
  const cause = `at ${lineAndColumn(text, offset)}, expected ${expected} but ${found}`;
  return cursor.fail('INVALID_DATA', cause, remedy);
}
