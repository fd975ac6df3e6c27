import './dom';
import { afterEach } from '@jest/globals';
import { act, Fragment, StrictMode, type ReactNode } from 'react';
import { createRoot, type Root } from 'react-dom/client';
import { WorldProvider } from 'rx-world/react';
import { world } from './fixtures';

const roots: Root[] = [];
afterEach(() => roots.splice(0).forEach((root) => write(() => root.unmount())));

/** Runs `action`, and lets React finish what follows from it. */
export function write(action: () => unknown): void {
  act(() => void action());
}

/** Mounts `node` under a provider of the test's world. */
export function render(node: ReactNode, { strict = false } = {}) {
  const page = document.createElement('div');
  const root = createRoot(page);
  const Mode = strict ? StrictMode : Fragment;
  const show = (next: ReactNode, given = world) =>
    write(() =>
      root.render(
        <Mode>
          <WorldProvider world={given}>{next}</WorldProvider>
        </Mode>,
      ),
    );
  roots.push(root);
  show(node);
  return { page, show };
}

/** Mounts a hook, and logs what it gives at each render. */
export function renderHook<T>(useValue: () => T) {
  const log: T[] = [];
  const Probe = () => (log.push(useValue()), null);
  const { show } = render(<Probe />);
  return { log, again: (given = world) => show(<Probe />, given), unmount: () => show(null) };
}
