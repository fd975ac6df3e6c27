import { component, packed, relation, tag, type Entity, type World } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { targetOf, type Data, type Fields } from './state';

/** Every entity has this, so that it can be found in a save or a replica. Nothing writes to it. */
export const Name = component('Name', { id: 0 });
export const Issue = component('Issue', { key: 0, x: 0 } as { key: number; x: number; y?: number });
export const Flag = tag('Flag');
export const Heat = packed('Heat', { x: 'f64', y: 'f64' });
export class Point {
  x = 0;
  y = 0;
}
export const Likes = relation('Likes', { data: { x: 0, y: 0 } });
export const ChildOf = relation('ChildOf', { exclusive: true, acyclic: true, cascade: 'sources' });

export const COMPONENTS = { Issue, Flag, Heat, Point };
export const RELATIONS = { Likes, ChildOf };
export const registry = createRegistry({ Name, ...COMPONENTS, ...RELATIONS });

export const idOf = (entity: Entity): number => entity.require(Name).id;

/** The type or the pair that a slot stands for. The model's fields are untyped, so each passes for `Point`. */
export function typeOf(slot: string, entities: readonly Entity[]): typeof Point {
  const target = targetOf(slot);
  if (target === undefined) return COMPONENTS[slot as 'Point'];
  return RELATIONS[slot.split(' ')[0] as 'Likes'](entities[target]) as never;
}

/** What `add` takes to fill a slot. */
export function inputOf(slot: string, fields: Fields, entities: readonly Entity[]): object {
  if (slot === 'Point') return Object.assign(new Point(), fields);
  if (slot === 'Issue' || slot === 'Heat') return COMPONENTS[slot](fields);
  if (slot.startsWith('Likes')) return Likes(entities[targetOf(slot)!], fields);
  return typeOf(slot, entities);
}

export function readWorld(world: World): Data {
  return Object.fromEntries(world.query(Name).entities.map((e) => [idOf(e), readEntity(e)]));
}

/** By relation and target: the sources, in their order. */
export function readLinkOrder(world: World): Record<string, number[]> {
  const lists = world
    .query(Name)
    .entities.flatMap((target) =>
      Object.entries(RELATIONS).map(([name, type]): [string, number[]] => [
        `${name} ${idOf(target)}`,
        target.sources(type).map(idOf),
      ]),
    );
  return Object.fromEntries(lists);
}

function readEntity(entity: Entity): Data[number] {
  const parts: Record<string, object> = {};
  if (entity.has(Flag)) parts.Flag = {};
  if (entity.has(Issue)) parts.Issue = { ...entity.get(Issue) };
  if (entity.has(Heat)) parts.Heat = { ...entity.get(Heat) };
  if (entity.has(Point)) parts.Point = { ...entity.get(Point) };
  for (const target of entity.targets(ChildOf)) parts[`ChildOf ${idOf(target)}`] = {};
  for (const target of entity.targets(Likes))
    parts[`Likes ${idOf(target)}`] = { ...entity.get(Likes(target)) };
  return parts as Data[number];
}
