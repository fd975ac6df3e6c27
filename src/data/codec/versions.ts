import type { DataCursor } from './data-cursor';
import type { RegisteredType } from './registered-type';
import type { TypeTable } from './registry';
import { isFields } from './value-sort';

/** The versions of those types that are past their first. */
export function writeVersions(types: Iterable<RegisteredType>): Record<string, number> {
  const later = [...types].filter(({ version }) => version > 1);
  return Object.fromEntries(later.map(({ name, version }) => [name, version]));
}

/** Reads what `writeVersions` wrote. Throws `NEWER_VERSION` for a type that is ahead of the registry. */
export function readVersions(
  typeTable: TypeTable,
  json: unknown,
  cursor: DataCursor,
): Map<RegisteredType, number> {
  if (!isFields(json)) return cursor.expected('an object', json);
  const versions = new Map<RegisteredType, number>();
  for (const [name, version] of Object.entries(json)) {
    if (typeTable.isRetired(name)) continue;
    cursor.path.push(name);
    const registered = typeTable.require(name, cursor);
    versions.set(registered, expectVersion(version, registered.version, registered.name, cursor));
    cursor.path.pop();
  }
  return versions;
}

/** Throws unless `version` is a whole number from 1 to `latest`. */
export function expectVersion(
  version: unknown,
  latest: number,
  subject: string,
  cursor: DataCursor,
): number {
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    return cursor.expected('a whole number from 1', version);
  if (version <= latest) return version;
  return cursor.fail(
    'NEWER_VERSION',
    `${subject} is at version ${version}, and this program reads up to ${latest}`,
    'Update the program',
  );
}
