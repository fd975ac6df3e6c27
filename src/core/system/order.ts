import { fail } from '../../support/errors/fail';
import type { SystemRegistration } from './registration';
import { PHASES } from './options';

/**
 * Sorts by `before` and `after`. Systems keep their order of registration, except that one which
 * must precede another is moved up to just before it. Throws if no order would do.
 */
export function sortEntries(
  entries: readonly SystemRegistration[],
  operation: string,
): SystemRegistration[] {
  const sorted = new Set<SystemRegistration>();
  const bound = entries.filter(({ options }) => options.before);

  const place = (entry: SystemRegistration, path: readonly SystemRegistration[]): void => {
    if (sorted.has(entry)) return;
    if (path.includes(entry))
      refuse([...path.slice(path.indexOf(entry)), entry], 'which is a cycle');
    for (const other of entry.options.after ? entries : bound) {
      if (
        other === entry ||
        !(other.isAmong(entry.options.after) || entry.isAmong(other.options.before))
      )
        continue;
      const gap =
        other.schedule || entry.schedule
          ? 0
          : PHASES.indexOf(other.phase) - PHASES.indexOf(entry.phase);
      if (gap > 0) refuse([entry, other], 'but its phase is earlier');
      if (gap === 0) place(other, [...path, entry]);
    }
    sorted.add(entry);
  };
  const refuse = (chain: readonly SystemRegistration[], cause: string): never =>
    fail(
      'SYSTEM_ORDER',
      operation,
      `${chain.map(({ name }) => name).join(' must follow ')}, ${cause}`,
      'Change a before or an after',
    );

  for (const entry of entries) place(entry, []);
  return [...sorted];
}
