import { fail } from '../../support/errors/fail';
import type { SystemRegistration } from './registration';
import { PHASES } from './options';

/**
 * Sorts by `before` and `after`. Systems keep their order of registration, except that one which
 * must precede another is moved up to just before it. Throws if no order would do.
 */
export function sortRegistrations(
  registrations: readonly SystemRegistration[],
  operation: string,
): SystemRegistration[] {
  const sorted = new Set<SystemRegistration>();
  const withBefore = registrations.filter(({ options }) => options.before);

  const visit = (registration: SystemRegistration, path: readonly SystemRegistration[]): void => {
    if (sorted.has(registration)) return;
    if (path.includes(registration))
      failOrder([...path.slice(path.indexOf(registration)), registration], 'which is a cycle');
    for (const other of registration.options.after ? registrations : withBefore) {
      const mustFollowOther =
        other.matches(registration.options.after) || registration.matches(other.options.before);
      if (other === registration || !mustFollowOther) continue;
      // A group's members may be in any phase, so a group is ordered whatever its own phase.
      const phaseDifference =
        other.schedule || registration.schedule
          ? 0
          : PHASES.indexOf(other.phase) - PHASES.indexOf(registration.phase);
      if (phaseDifference > 0) failOrder([registration, other], 'but its phase is earlier');
      if (phaseDifference === 0) visit(other, [...path, registration]);
    }
    sorted.add(registration);
  };
  const failOrder = (chain: readonly SystemRegistration[], cause: string): never =>
    fail(
      'SYSTEM_ORDER',
      operation,
      `${chain.map(({ name }) => name).join(' must follow ')}, ${cause}`,
      'Change a before or an after',
    );

  for (const registration of registrations) visit(registration, []);
  return [...sorted];
}
