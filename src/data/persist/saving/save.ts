import { World, type Entity, type Query } from '../../../index';
import {
  isEntity,
  isObject,
  isQuery,
  reject,
  WorldInternals,
  worldOfQuery,
} from '../../../internal';
import {
  DataCursor,
  Encoder,
  EntityWriter,
  RESOURCES_ID,
  typeTableOf,
  writeVersions,
  type EntityData,
  type IdOf,
  type Json,
  type Registry,
  type TypeTable,
} from '../../codec';
import { FORMAT, VERSION } from './format';
import { assignIndexes, type ListedLink } from './link-order';

interface WrittenLink extends ListedLink {
  readonly list: Json[];
  readonly indexInList: number;
}

/**
 * Gives the JSON text of a world with its resources, of one entity, or of a query or other list of
 * entities. Only registered types are stored. A link to an entity that is not saved is left out, and
 * a field that holds one loads as an entity in no world. Throws `UNSAVABLE` rather than lose a value.
 * Optimistic changes that are still pending are left out.
 */
export function save(
  source: World | Query | Entity | Iterable<Entity>,
  registry: Registry,
): string {
  const typeTable = typeTableOf('save', registry);
  // A query has other members in the base. Any other list stays as it was given.
  const isLive = source instanceof World || isQuery(source);
  const saved = isLive ? source : chosenFrom(source);
  const world = worldOf(saved);
  if (!world) return saveAsShown(saved, typeTable);
  return new WorldInternals(world, 'save').readBase(() => saveAsShown(saved, typeTable));
}

function worldOf(source: World | Query | Set<Entity>): World | undefined {
  if (source instanceof World) return source;
  if (isQuery(source)) return worldOfQuery(source);
  return [...source].find((entity) => entity.isAlive)?.world;
}

function saveAsShown(source: World | Iterable<Entity>, typeTable: TypeTable): string {
  const world = source instanceof World ? source : undefined;
  const chosen = source instanceof World ? undefined : new Set(source);
  const entities = chosen ? [...chosen] : new WorldInternals(world!, 'save').entities;

  // Only entities that something refers to get an id. Counting from 1 keeps live ids out of the text.
  const ids = new Map<Entity, number>();
  const idOf = (entity: Entity): number | string | undefined => {
    if (!chosen?.has(entity) && entity === entity.world?.resources) return RESOURCES_ID;
    if (chosen ? !chosen.has(entity) : entity.world !== world) return undefined;
    if (!ids.has(entity)) ids.set(entity, ids.size + 1);
    return ids.get(entity);
  };
  const writeResources = world && ((writer: EntityWriter) => writer.write(world.resources));
  return writeDocument(typeTable, { entities, ids, idOf, writeResources });
}

/** What goes into a save. */
interface DocumentSource {
  /** `idOf` may append to this list while it is written. */
  readonly entities: readonly Entity[];
  /** The `$id` of each entity that has one. It is read once everything is written. */
  readonly ids: ReadonlyMap<Entity, number | string>;
  readonly idOf: IdOf;
  readonly writeResources: ((writer: EntityWriter) => EntityData) | undefined;
}

/** Gives the JSON text of a save. */
export function writeDocument(typeTable: TypeTable, contents: DocumentSource): string {
  const { entities, ids, idOf } = contents;
  const cursor = new DataCursor('save', ['entities', 0]);
  const encoder = new Encoder(typeTable, idOf, cursor);
  const links: WrittenLink[] = [];
  const writer = new EntityWriter(encoder, (registered, source, target, list) =>
    links.push({ registered, source, target, list, indexInList: list.length - 1 }),
  );

  const entityData: EntityData[] = [];
  for (const entity of entities) {
    cursor.path[1] = entityData.length;
    entityData.push(writer.write(entity));
  }
  cursor.path.splice(0, 2, 'resources');
  const resources = contents.writeResources?.(writer);
  assignIndexes(links, ({ list, indexInList }, index) => {
    const link = list[indexInList];
    list[indexInList] = isObject(link)
      ? { ...(link as EntityData), index }
      : { target: link, index };
  });
  if (ids.size > 0) {
    entities.forEach((entity, index) => {
      const $id = ids.get(entity);
      if ($id !== undefined) entityData[index] = { $id, ...entityData[index] };
    });
  }
  const versions = writeVersions(encoder.versionedTypes);
  return JSON.stringify({
    format: FORMAT,
    version: VERSION,
    versions,
    resources,
    entities: entityData,
  });
}

function chosenFrom(source: unknown): Set<Entity> {
  const isList = isObject(source) && Symbol.iterator in source;
  const chosen = new Set(isList ? (source as Iterable<unknown>) : [source]);
  for (const entity of chosen) {
    if (!isObject(entity) || !isEntity(entity))
      reject('save', entity, 'a world, a query, an entity or a list of entities');
  }
  return chosen as Set<Entity>;
}
