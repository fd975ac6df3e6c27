import { Disabled, Entity, linkAdded$, linkChanged$, linkRemoved$ } from 'rx-world';
import type { ComponentType, Relation, World } from 'rx-world';
import { merge } from 'rxjs';
import { Body, components, Goblin, Position, relations, Weapon } from './fixtures';

type IdOf = (entity: Entity) => number | undefined;

export const everyone = (world: World): Entity[] => [
  ...world.query().entities,
  ...world.query(Disabled).entities,
];

/** What a subscriber's options do to what it sees. */
export interface Lens {
  readonly isDenied?: (type: ComponentType, entity: Entity) => boolean;
  /** For the numbers of `Position` and `Body`. */
  readonly round?: (value: number) => number;
}

/** Reads a world with no help from the codec. Entities for which `idOf` has no id are unseen. */
export function pictureOf(
  world: World,
  idOf: IdOf,
  { isDenied = () => false, round = (value) => value }: Lens = {},
): Record<string, unknown> {
  const nameOf = (entity: Entity) =>
    entity === world.resources ? 'resources' : entity.isAlive ? idOf(entity) : undefined;
  const isSeen = (entity: Entity) => nameOf(entity) !== undefined;
  const show = (value: unknown): unknown => {
    if (value instanceof Entity) return `entity ${nameOf(value) ?? 'unseen'}`;
    if (value instanceof Set) return [...value].map(show);
    if (typeof value !== 'object' || value === null) return value;
    const fields = Object.entries(value).map(([key, field]) => [key, show(field)]);
    return [value.constructor.name, Object.fromEntries(fields)];
  };
  const componentOf = (entity: Entity, type: ComponentType): unknown => {
    if (isDenied(type, entity)) return undefined;
    if (type === Body)
      return entity.has(Body) ? Math.fround(round(entity.require(Body).mass)) : undefined;
    const position = type === Position && entity.get(Position);
    if (position) return show(new Position(round(position.x), round(position.y)));
    if (type === Weapon) return show(entity.components.find((one) => one.constructor === Weapon));
    return type === components.Visible ? entity.has(type) : show(entity.get(type));
  };
  const linksOf = (entity: Entity, relation: Relation) => ({
    sources: entity
      .sources(relation)
      .filter((source) => isSeen(source) && !isDenied(relation, source))
      .map(nameOf),
    targets: entity
      .targets(relation)
      .filter((target) => isSeen(target) && !isDenied(relation, entity))
      .map((target) => [
        nameOf(target),
        (entity.get(relation(target)) as { amount?: number }).amount,
      ]),
  });
  const draw = (entity: Entity) => ({
    nickname: entity instanceof Goblin ? entity.nickname : null,
    isDisabled: entity.has(Disabled),
    components: Object.values<ComponentType>(components).map((type) => componentOf(entity, type)),
    links: Object.values(relations).map((relation) => linksOf(entity, relation as Relation)),
  });
  const seen = [world.resources, ...everyone(world)].filter(isSeen);
  return Object.fromEntries(seen.map((entity) => [nameOf(entity)!, draw(entity)]));
}

/** Collects every event of a world. */
export function eventsOf(world: World): unknown[] {
  const events: unknown[] = [];
  merge(
    world.entityAdded$([]),
    world.entityRemoved$([]),
    ...Object.values<ComponentType>(components).flatMap((type) => [
      world.componentAdded$(type),
      world.componentChanged$(type),
      world.componentRemoved$(type),
    ]),
    ...(Object.values(relations) as Relation[]).flatMap((relation) => [
      linkAdded$(world, relation),
      linkChanged$(world, relation),
      linkRemoved$(world, relation),
    ]),
  ).subscribe((event) => events.push(event));
  return events;
}
