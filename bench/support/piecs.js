/** A live query, and a function that counts its members. piecs keeps up only those of systems. */
export function piecsQuery(piecs, world, ...components) {
  const query = piecs.buildQuery((builder) => builder.every(...components));
  world.registerSystem(piecs.createArchetypeSystem(() => {}, query));
  return () => query.archetypes.reduce((sum, { entities }) => sum + entities.length, 0);
}

/** A new component id. Queries in piecs 0.4.0 ignore ids 32, 64 and so on, so those are skipped. */
export function piecsComponent(world) {
  const id = world.createComponentId();
  return id > 0 && id % 32 === 0 ? world.createComponentId() : id;
}
