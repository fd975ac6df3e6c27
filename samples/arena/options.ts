import { parseArgs } from 'node:util';

export const USAGE = `Usage: npm start -- [--seed N] [--plain]

  --seed N   which battle to fight, from 0 to 4294967295 (default 1)
  --plain    print lines instead of drawing, as when the output is piped
  --help     show this text`;

export interface Options {
  readonly seed: number;
  readonly plain: boolean;
  readonly help: boolean;
}

/** Reads the command line, and throws if it makes no sense. */
export function readOptions(args: string[]): Options {
  const { values } = parseArgs({
    args,
    options: {
      seed: { type: 'string', default: '1' },
      plain: { type: 'boolean', default: false },
      help: { type: 'boolean', default: false },
    },
  });
  const seed = Number(values.seed);
  if (!/^\d+$/.test(values.seed) || seed >= 2 ** 32) {
    throw new Error(`The seed must be a whole number from 0 to 4294967295, not "${values.seed}".`);
  }
  return { ...values, seed };
}
