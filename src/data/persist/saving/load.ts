import { RxWorldError, type Entity, type World } from '../../../index';
import { expectOptionsObject, reject, WorldInternals } from '../../../internal';
import { attach, strip } from './codec';
import { restoreOrder } from './link-order';
import { Place } from './place';
import { readDocument, type Contents, type PendingLink } from './read-document';
import { MAX_SIZE, readInput } from './read-input';
import { catalogueOf, type Catalogue } from './registry';
import type { LoadOptions, Registry, SaveInput } from './types';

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
  const record = new WorldInternals(world, 'load');
  const catalogue = catalogueOf('load', registry);
  expectOptionsObject('load', options);
  const { mode = 'replace', maxSize = MAX_SIZE, ...rest } = options;
  // A slip such as `{ merge: true }` would otherwise replace the world.
  for (const key in rest) reject('load', key, 'only the options mode and maxSize');
  if (mode !== 'replace' && mode !== 'merge') reject('load', mode, "'replace' or 'merge' as mode");
  if (typeof maxSize !== 'number' || !(maxSize > 0)) reject('load', maxSize, 'a positive maxSize');

  const place = new Place('load');
  const contents = readDocument(
    readInput(input, place, maxSize),
    catalogue,
    world.resources,
    place,
    maxSize,
  );
  record.transact(() => {
    if (mode === 'replace') clear(world, catalogue, contents);
    addContents(world, record, contents, place);
  }, 'load');
  return contents.entities;
}

/** Puts what was read into a world. The caller holds a transaction. */
export function addContents(
  world: World,
  record: WorldInternals,
  contents: Contents,
  place: Place,
): void {
  try {
    enter(world, record, contents, place);
  } catch (error) {
    // The world's own rules, such as a unique index, know nothing of the place in the file.
    if (!(error instanceof RxWorldError)) throw error;
    const message = `Cannot load: at ${place.toString()}, the world refuses the data. ${error.message}`;
    throw new RxWorldError(error.code, message, { cause: error });
  }
}

function clear(world: World, catalogue: Catalogue, { resources }: Contents): void {
  world.removeAllEntities();
  if (resources) strip(catalogue, world.resources, new Set(resources.keys()));
}

function enter(
  world: World,
  record: WorldInternals,
  { entities, links, resources }: Contents,
  { path }: Place,
): void {
  const link = ({ source, entry, value, target }: PendingLink): void =>
    attach(source, entry, value, target);
  const coming = new Set<Entity>();
  for (const { target } of links) coming.add(target);
  let next = 0;
  path.splice(0, path.length, 'entities');
  for (let at = 0; at < entities.length; at++) {
    path[1] = at;
    while (links[next]?.at === at) link(links[next++]);
    record.addAhead(entities[at], coming);
  }

  path.splice(0, path.length, 'resources');
  for (const [entry, value] of resources ?? []) {
    if (value) attach(world.resources, entry, value);
    else world.resources.remove(entry.type);
  }
  links.slice(next).forEach(link);
  restoreOrder(links);
}
