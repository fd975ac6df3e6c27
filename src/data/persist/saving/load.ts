import { RxWorldError, type Entity, type World } from '../../../index';
import {
  checkOptionsStrictly,
  holdScopedEntities,
  reject,
  WorldInternals,
} from '../../../internal';
import {
  addDecoded,
  DataCursor,
  removeRegisteredParts,
  typeTableOf,
  type Registry,
  type TypeTable,
} from '../../codec';
import { restoreOrder } from './link-order';
import { readDocument, type DecodedDocument, type PendingLink } from './read-document';
import { MAX_SIZE, readInput } from './read-input';
import type { LoadOptions, SaveInput } from './types';

/**
 * Loads a save or a hand-written level, as one batch, and returns the new entities in order. It
 * replaces the world's entities unless `mode` is `'merge'`. Bad input throws an error with the path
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
  // A mistake such as `{ merge: true }` would otherwise replace the world.
  checkOptionsStrictly('load', options, ['mode', 'maxSize']);
  const { mode = 'replace', maxSize = MAX_SIZE } = options;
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
  // The resources come last. Their change of state must not remove the entities that came with them.
  let loaded: Set<Entity> | undefined;
  const release = holdScopedEntities(world, (entity) => {
    loaded ??= new Set(contents.entities);
    return loaded.has(entity);
  });
  try {
    addEntitiesAndResources(world, internals, contents, cursor);
  } catch (error) {
    // The world's own rules, such as a unique index, know nothing of the path in the file.
    if (!(error instanceof RxWorldError)) throw error;
    const message = `Cannot load: at ${cursor.toString()}, the world refuses the data. ${error.message}`;
    throw new RxWorldError(error.code, message, { cause: error });
  } finally {
    release();
  }
}

function clear(world: World, typeTable: TypeTable, { resources }: DecodedDocument): void {
  world.removeAllEntities();
  if (resources) removeRegisteredParts(typeTable, world.resources, new Set(resources.keys()));
}

function addEntitiesAndResources(
  world: World,
  internals: WorldInternals,
  { entities, links, resources }: DecodedDocument,
  { path }: DataCursor,
): void {
  const addLink = ({ source, registered, value, target }: PendingLink): void =>
    addDecoded(source, registered, value, target);
  // An entity may enter with a link to an entity that enters after it.
  const linkTargets = new Set<Entity>();
  for (const { target } of links) linkTargets.add(target);
  let nextLink = 0;
  path.splice(0, path.length, 'entities');
  for (let sourceIndex = 0; sourceIndex < entities.length; sourceIndex++) {
    path[1] = sourceIndex;
    for (; links[nextLink]?.sourceIndex === sourceIndex; nextLink++) addLink(links[nextLink]);
    internals.addAhead(entities[sourceIndex], linkTargets);
  }

  path.splice(0, path.length, 'resources');
  for (const [registered, value] of resources ?? []) {
    if (value) addDecoded(world.resources, registered, value);
    else world.resources.remove(registered.type);
  }
  links.slice(nextLink).forEach(addLink);
  restoreOrder(links);
}
