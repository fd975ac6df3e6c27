import { RxWorldError, type Entity, type World } from '../../../index';
import { expectOptionsObject, reject, WorldInternals } from '../../../internal';
import {
  addDecoded,
  DataCursor,
  removeRegisteredParts,
  typeTableOf,
  type Registry,
  type TypeTable,
} from '../../codec';
import type { LoadOptions, SaveInput } from './types';
import { restoreOrder } from './link-order';
import { readDocument, type DecodedDocument, type PendingLink } from './read-document';
import { MAX_SIZE, readInput } from './read-input';

/**
 * Loads a save or a hand-written level, as one batch, and returns the new entities in order. It
 * replaces the world's entities unless `mode` is `'merge'`. Bad input throws an error with the place
 * and the cause, and leaves the world as it was.
 */
export function load(
  world: World,
  registry: Registry,
  input: SaveInput,
  options: LoadOptions = {},
): Entity[] {
  const internals = new WorldInternals(world, 'load');
  const typeTable = typeTableOf('load', registry);
  expectOptionsObject('load', options);
  const { mode = 'replace', maxSize = MAX_SIZE, ...rest } = options;
  // A slip such as `{ merge: true }` would otherwise replace the world.
  for (const key in rest) reject('load', key, 'only the options mode and maxSize');
  if (mode !== 'replace' && mode !== 'merge') reject('load', mode, "'replace' or 'merge' as mode");
  if (typeof maxSize !== 'number' || !(maxSize > 0)) reject('load', maxSize, 'a positive maxSize');

  const cursor = new DataCursor('load');
  const contents = readDocument(
    readInput(input, cursor, maxSize),
    typeTable,
    world.resources,
    cursor,
    maxSize,
  );
  internals.transact(() => {
    if (mode === 'replace') clear(world, typeTable, contents);
    addDocument(world, internals, contents, cursor);
  }, 'load');
  return contents.entities;
}

/** Puts what was read into a world. The caller holds a transaction. */
export function addDocument(
  world: World,
  internals: WorldInternals,
  contents: DecodedDocument,
  cursor: DataCursor,
): void {
  try {
    enter(world, internals, contents, cursor);
  } catch (error) {
    // The world's own rules, such as a unique index, know nothing of the place in the file.
    if (!(error instanceof RxWorldError)) throw error;
    const message = `Cannot load: at ${cursor.toString()}, the world refuses the data. ${error.message}`;
    throw new RxWorldError(error.code, message, { cause: error });
  }
}

function clear(world: World, typeTable: TypeTable, { resources }: DecodedDocument): void {
  world.removeAllEntities();
  if (resources) removeRegisteredParts(typeTable, world.resources, new Set(resources.keys()));
}

function enter(
  world: World,
  internals: WorldInternals,
  { entities, links, resources }: DecodedDocument,
  { path }: DataCursor,
): void {
  const link = ({ source, registered, value, target }: PendingLink): void =>
    addDecoded(source, registered, value, target);
  const coming = new Set<Entity>();
  for (const { target } of links) coming.add(target);
  let next = 0;
  path.splice(0, path.length, 'entities');
  for (let at = 0; at < entities.length; at++) {
    path[1] = at;
    while (links[next]?.at === at) link(links[next++]);
    internals.addAhead(entities[at], coming);
  }

  path.splice(0, path.length, 'resources');
  for (const [registered, value] of resources ?? []) {
    if (value) addDecoded(world.resources, registered, value);
    else world.resources.remove(registered.type);
  }
  links.slice(next).forEach(link);
  restoreOrder(links);
}
