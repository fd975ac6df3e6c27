import type { Entity } from '../../../index';
import type { Fields } from '../../../internal';
import {
  createEntityFor,
  Decoder,
  expectVersion,
  isFields,
  readOwnFields,
  readParts,
  readVersions,
  RESOURCES_ID,
  truncate,
  writeDirectly,
  type DataCursor,
  type DecodedLink,
  type PartHandler,
  type RegisteredType,
  type TypeTable,
} from '../../codec';
import { FORMAT, VERSION } from './format';
import type { ListedLink } from './link-order';
import { Prefabs } from './prefabs';

/** A checked link that waits for its source's turn to enter the world. */
export interface PendingLink extends ListedLink {
  readonly value: object;
  /** The position of its source among the entities; for the resources, their count. */
  readonly sourceIndex: number;
}

/** All that a file holds, checked and built, with no world touched. */
export interface DecodedDocument {
  /** The new entities, in no world. They have their components, but not yet their links. */
  readonly entities: Entity[];
  /** In order of their sources. */
  readonly links: PendingLink[];
  /** A component for each registered type, or `null` to remove it. Absent if the file has no resources. */
  readonly resources: Map<RegisteredType, object | null> | undefined;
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
  typeTable: TypeTable,
  worldResources: Entity,
  cursor: DataCursor,
  maxSize: number,
): DecodedDocument {
  const document = readHeader(json, cursor);
  const byId = new Map<number | string, Entity>([[RESOURCES_ID, worldResources]]);
  const decoder = new Decoder(typeTable, (id) => byId.get(id), cursor);
  // `save` always writes `format` and `versions`. A hand-written level seldom has both.
  decoder.isHandWritten = document.format === undefined || document.versions === undefined;
  const { path } = cursor;
  const section = (key: string): Fields | undefined => {
    path.splice(0, path.length, key);
    const value = document[key];
    return value === undefined || isFields(value) ? value : cursor.expected('an object', value);
  };
  const versions = section('versions');
  if (versions) decoder.versions = readVersions(typeTable, versions, cursor);
  const prefabs = new Prefabs(typeTable, section('prefabs') ?? {}, maxSize);

  // Every entity exists before any is filled, so that references can point either way.
  path.splice(0, path.length, 'entities');
  const listed = document.entities;
  if (!Array.isArray(listed)) return cursor.expected('an array', listed);
  const entityData = listed.slice() as Fields[];
  const entities: Entity[] = [];
  for (let i = 0; i < entityData.length; i++) {
    path[1] = i;
    if (!isFields(entityData[i])) cursor.expected('an object', entityData[i]);
    const data = prefabs.expand(entityData[i], cursor);
    entityData[i] = data;
    entities.push(createEntityFor(data, decoder));
    if (data.$id !== undefined) byId.set(readId(data.$id, byId, cursor), entities[i]);
  }

  const links: PendingLink[] = [];
  let sourceIndex = 0;
  const addPendingLinks = (
    source: Entity,
    registered: RegisteredType,
    list: readonly DecodedLink[],
  ): void => {
    for (const { target, value, index } of list)
      links.push({ registered, source, target, value, index, sourceIndex });
  };
  const handler: PartHandler = {
    ...writeDirectly,
    links(source, registered, list) {
      writeDirectly.remove(source, registered);
      addPendingLinks(source, registered, list);
    },
  };
  for (; sourceIndex < entityData.length; sourceIndex++) {
    path[1] = sourceIndex;
    readParts(entities[sourceIndex], entityData[sourceIndex], decoder, handler);
    readOwnFields(entities[sourceIndex], entityData[sourceIndex], decoder);
  }

  const given = section('resources');
  if (!given) return { entities, links, resources: undefined };
  const resources = new Map<RegisteredType, object | null>();
  for (const key of ['$id', '$class', '$fields'])
    if (key in given) cursor.fail('INVALID_DATA', `the resources have no "${key}"`, 'Remove it');
  readParts(worldResources, given, decoder, {
    component: (_, registered, value) => resources.set(registered, value),
    remove: (_, registered) => resources.set(registered, null),
    links: addPendingLinks,
  });
  return { entities, links, resources };
}

function readHeader(json: unknown, cursor: DataCursor): Fields {
  if (Array.isArray(json)) return { entities: json };
  if (!isFields(json))
    return cursor.expected('an object with "entities", or an array of them,', json);
  const { format = FORMAT, version = VERSION } = json;
  cursor.path.push('format');
  if (format !== FORMAT) cursor.expected(`"${FORMAT}"`, format);
  // The version is checked before the keys, since a later version may have other keys.
  cursor.path[0] = 'version';
  expectVersion(version, VERSION, 'the format', cursor);
  for (const key of Object.keys(json)) {
    cursor.path[0] = key;
    if (!KEYS.includes(key))
      cursor.fail('INVALID_DATA', 'this key has no meaning here', `Use one of ${KEYS.join(', ')}`);
  }
  return json;
}

function readId(
  id: unknown,
  taken: ReadonlyMap<unknown, Entity>,
  cursor: DataCursor,
): number | string {
  if (typeof id !== 'number' && typeof id !== 'string')
    return cursor.expected('a number or a string as "$id"', id);
  if (!taken.has(id)) return id;
  const cause = `the id ${truncate(JSON.stringify(id))} is taken`;
  return cursor.fail('INVALID_DATA', cause, 'Give each entity its own');
}
