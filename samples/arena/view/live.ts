import type { WriteStream } from 'node:tty';
import { picture } from './picture';
import type { View } from './view';

// Switch to the spare screen, hide the cursor and stop wrapping lines; then the reverse.
const TAKE_SCREEN = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const GIVE_BACK = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';
const HOME = '\x1b[H';
const CLEAR_LINE = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';

/** A moving picture that fills the terminal, and leaves it as it was. */
export function liveView(terminal: WriteStream): View {
  terminal.write(TAKE_SCREEN);
  return {
    pace: 20,
    show(battle) {
      // The last column stays empty: clearing the rest of a full line would take its last character.
      const lines = picture(battle, (terminal.columns || 80) - 1, terminal.rows || 24);
      terminal.write(HOME + lines.join(`${CLEAR_LINE}\n`) + CLEAR_BELOW);
    },
    dispose() {
      terminal.write(GIVE_BACK);
    },
  };
}
