/** A live query, and a function that counts its members. piecs keeps up only those of systems. */
export function piecsQuery(piecs, world, ...components) {
  const query = piecs.buildQuery((builder) => builder.every(...components));
  world.registerSystem(piecs.createArchetypeSystem(() => {}, query));
  return () => query.archetypes.reduce((sum, { entities }) => sum + entities.length, 0);
}
