import type { Entity } from '../../../index';
import type { Fields } from '../../../internal';
import { expectVersion, readVersions } from './codec';
import { Decoder } from './decoder';
import {
  directly,
  entityFor,
  readOwnFields,
  readParts,
  type PartSink,
  type ReadLink,
} from './entity-reader';
import type { Entry } from './entry';
import { FORMAT, RESOURCES, VERSION } from './format';
import type { ListedLink } from './link-order';
import { isFields } from './mould';
import { brief, type Place } from './place';
import { Prefabs } from './prefabs';
import type { Catalogue } from './registry';

/** A checked link that waits for its source's turn to enter the world. */
export interface PendingLink extends ListedLink {
  readonly value: object;
  /** The position of its source among the entities; for the resources, their count. */
  readonly at: number;
}

/** All that a file holds, checked and built, with no world touched. */
export interface Contents {
  /** Whole but for their links, and in no world. */
  readonly entities: Entity[];
  /** In order of their sources. */
  readonly links: PendingLink[];
  /** A component for each entry, or `null` to remove it. Absent if the file has no resources. */
  readonly resources: Map<Entry, object | null> | undefined;
}

const KEYS = [
  'format',
  'version',
  'versions',
  'prefabs',
  'resources',
  'entities',
  '$schema',
  '$comment',
];

/** Checks a parsed save or level, and builds what it describes. */
export function readDocument(
  json: unknown,
  catalogue: Catalogue,
  worldResources: Entity,
  place: Place,
  maxSize: number,
): Contents {
  const document = readHeader(json, place);
  const byId = new Map<number | string, Entity>([[RESOURCES, worldResources]]);
  const decoder = new Decoder(catalogue, (id) => byId.get(id), place);
  // `save` always writes both of these, which a level has little use for.
  decoder.isHandWritten = document.format === undefined || document.versions === undefined;
  const { path } = place;
  const section = (key: string): Fields | undefined => {
    path.splice(0, path.length, key);
    const value = document[key];
    return value === undefined || isFields(value) ? value : place.expected('an object', value);
  };
  const versions = section('versions');
  if (versions) decoder.versions = readVersions(catalogue, versions, place);
  const prefabs = new Prefabs(catalogue, section('prefabs') ?? {}, maxSize);

  // Every entity exists before any is filled, so that references can point either way.
  path.splice(0, path.length, 'entities');
  const listed = document.entities;
  if (!Array.isArray(listed)) return place.expected('an array', listed);
  const records = listed.slice() as Fields[];
  const entities: Entity[] = [];
  for (let i = 0; i < records.length; i++) {
    path[1] = i;
    if (!isFields(records[i])) place.expected('an object', records[i]);
    const data = (records[i] = prefabs.expand(records[i], place));
    entities.push(entityFor(data, decoder));
    if (data.$id !== undefined) byId.set(readId(data.$id, byId, place), entities[i]);
  }

  const links: PendingLink[] = [];
  let at = 0;
  const note = (source: Entity, entry: Entry, list: readonly ReadLink[]): void => {
    for (const { target, value, index } of list)
      links.push({ entry, source, target, value, index, at });
  };
  const sink: PartSink = {
    ...directly,
    links(source, entry, list) {
      directly.remove(source, entry);
      note(source, entry, list);
    },
  };
  for (; at < records.length; at++) {
    path[1] = at;
    readParts(entities[at], records[at], decoder, sink);
    readOwnFields(entities[at], records[at], decoder);
  }

  const given = section('resources');
  if (!given) return { entities, links, resources: undefined };
  const resources = new Map<Entry, object | null>();
  for (const key of ['$id', '$class', '$fields'])
    if (key in given) place.fail('INVALID_DATA', `the resources have no "${key}"`, 'Remove it');
  readParts(worldResources, given, decoder, {
    component: (_, entry, value) => resources.set(entry, value),
    remove: (_, entry) => resources.set(entry, null),
    links: note,
  });
  return { entities, links, resources };
}

function readHeader(json: unknown, place: Place): Fields {
  if (Array.isArray(json)) return { entities: json };
  if (!isFields(json))
    return place.expected('an object with "entities", or an array of them,', json);
  const { format = FORMAT, version = VERSION } = json;
  place.path.push('format');
  if (format !== FORMAT) place.expected(`"${FORMAT}"`, format);
  // Before the keys: a later version may well have others.
  place.path[0] = 'version';
  expectVersion(version, VERSION, 'the format', place);
  for (const key of Object.keys(json)) {
    place.path[0] = key;
    if (!KEYS.includes(key))
      place.fail('INVALID_DATA', 'this key has no meaning here', `Use one of ${KEYS.join(', ')}`);
  }
  return json;
}

function readId(id: unknown, taken: ReadonlyMap<unknown, Entity>, place: Place): number | string {
  if (typeof id !== 'number' && typeof id !== 'string')
    return place.expected('a number or a string as "$id"', id);
  if (!taken.has(id)) return id;
  const cause = `the id ${brief(JSON.stringify(id))} is taken`;
  return place.fail('INVALID_DATA', cause, 'Give each entity its own');
}
