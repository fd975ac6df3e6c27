import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { DisposeBag } from 'rx-world';
import { Battle } from './battle';
import { readOptions, USAGE, type Options } from './options';
import { liveView } from './view/live';
import { result, textView } from './view/text';

const { stdout } = process;

async function watch({ seed, plain }: Options): Promise<void> {
  const battle = new Battle(seed);
  const live = stdout.isTTY && process.env['TERM'] !== 'dumb' && !plain;
  const bag = new DisposeBag();

  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      process.exitCode = 128 + constants.signals[signal];
      bag.dispose();
    });
  }

  try {
    const view = live ? liveView(stdout) : textView(stdout);
    bag.add(view);
    while (!bag.isDisposed && !battle.winner) {
      const nextFrame = sleep(view.pace);
      view.show(battle);
      battle.step();
      await nextFrame;
    }
  } finally {
    bag.dispose();
  }

  stdout.write(`\n${result(battle)}\n`);
  battle.world.dispose();
}

function optionsOrExit(): Options {
  try {
    return readOptions(process.argv.slice(2));
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    process.exit(2);
  }
}

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

const options = optionsOrExit();
if (options.help) console.log(USAGE);
else await watch(options);
