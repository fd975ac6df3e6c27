import { setWarningHandler, type Warning } from 'rx-world';

/** Runs `action`, and returns the warnings that it caused. */
export function warningsOf(action: () => unknown): Warning[] {
  const warnings: Warning[] = [];
  setWarningHandler((warning) => warnings.push(warning));
  try {
    action();
  } finally {
    setWarningHandler();
  }
  return warnings;
}

/** Awaits `action`, and resolves to the warnings that came meanwhile. */
export async function warningsDuring(action: () => Promise<unknown>): Promise<Warning[]> {
  const warnings: Warning[] = [];
  setWarningHandler((warning) => warnings.push(warning));
  try {
    await action();
  } finally {
    setWarningHandler();
  }
  return warnings;
}
