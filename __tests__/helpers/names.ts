import { Entity, type World } from 'rx-world';

const labels = new WeakMap<Entity, string>();

/** Builds an entity outside any world, with a name for logs. */
export function named(name: string, ...components: object[]): Entity {
  const entity = new Entity();
  labels.set(entity, name);
  return entity.add(...components);
}

/** Adds a named entity to a world. The name is known before any subscriber hears of it. */
export function spawn(world: World, name: string, ...components: object[]): Entity {
  const entity = named(name, ...components);
  world.addEntity(entity);
  return entity;
}

/** The name of an entity, or `?` if it was given none. */
export function nameOf(entity: Entity): string {
  return labels.get(entity) ?? '?';
}

/** Compare these and not the entities: deep equality does not look at identity. */
export function names(entities: Iterable<Entity>): string[] {
  return Array.from(entities, nameOf);
}
