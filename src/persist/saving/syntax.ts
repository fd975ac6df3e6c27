import { brief, MAX_DEPTH } from './place';

const [QUOTE, BACKSLASH, OPEN, CLOSE] = [0x22, 0x5c, 0x7b, 0x7d];

/** Tags such as `$Map` and `$class` nest JSON deeper than the value that it stands for. */
export const MAX_NESTING = 4 * MAX_DEPTH;

/** Where brackets first nest past the limit, or -1. Far cheaper than parsing such a text. */
export function findTooDeep(text: string): number {
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    let code = text.charCodeAt(i);
    if (code === QUOTE) {
      while (++i < text.length && (code = text.charCodeAt(i)) !== QUOTE)
        if (code === BACKSLASH) i++;
      // Square and curly brackets differ in one bit.
    } else if ((code | 0x20) === CLOSE) depth--;
    else if ((code | 0x20) === OPEN && ++depth > MAX_NESTING) return i;
  }
  return -1;
}

/** A position as an editor shows it. */
export function lineAndColumn(text: string, position: number): string {
  const breaks = /\r\n?|\n/g;
  let [line, start] = [1, 0];
  while (breaks.test(text) && breaks.lastIndex <= position)
    [line, start] = [line + 1, breaks.lastIndex];
  return `line ${line}, column ${position - start + 1}`;
}

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
// eslint-disable-next-line no-control-regex -- JSON forbids these characters in a string.
const CHARACTERS = /[^"\\\x00-\x1f]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * Says where and why a text is not JSON. Engines word this differently, and some give no position.
 * The text must be within the nesting limit.
 */
export function explainSyntax(text: string): string {
  let at = 0;
  const match = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  const take = (mark: string): boolean => match(SPACE) && text[at] === mark && ++at > 0;

  // Each gives what it expected and did not find, or nothing.
  function restOfString(): string | undefined {
    while (match(CHARACTERS));
    return text[at] === '"' && ++at ? undefined : 'a closing quote or a valid escape';
  }
  function member(): string | undefined {
    if (!take('"')) return 'a name in double quotes';
    return restOfString() ?? (take(':') ? value() : 'a colon');
  }
  function list(item: () => string | undefined, end: string): string | undefined {
    if (take(end)) return undefined;
    do {
      const missing = item();
      if (missing) return missing;
    } while (take(','));
    return take(end) ? undefined : `a comma or ${end}`;
  }
  function value(): string | undefined {
    if (take('{')) return list(member, '}');
    if (take('[')) return list(value, ']');
    if (take('"')) return restOfString();
    return match(SCALAR) ? undefined : 'a value';
  }

  const missing = value() ?? (match(SPACE) && 'the end');
  const found =
    at < text.length
      ? `found ${JSON.stringify(brief(text.slice(at, at + 12)))}`
      : 'the text ends, as if it were cut short';
  return `at ${lineAndColumn(text, at)}, expected ${missing} but ${found}`;
}
