import type { AnyRelation } from '../../core/component/types';
import { Entity } from '../../core/entity/entity';
import { addComponent } from '../../core/write/components';
import { expectFunction, isObject, isPlain, reject } from '../../support/errors/fail';
import { relationKind } from '../relation/relation';
import type { RelationKind } from '../relation/relation-kind';
import { addTree } from './add-tree';
import { applyComponents, ChildrenPart, resolveParts } from './assemble';
import { expandPrefabs, isPrefab, prefab, type Prefab } from './prefab';

const OPERATION = 'give a prefab children';

/**
 * Makes a prefab like `parent` that also spawns `children`, in order, each with a link to the parent.
 * A child takes the place of an earlier child with the same name.
 *
 * @param connect - Runs for each new tree before the tree enters the world. It sets the references
 * between the parent and the children. Overrides come after it.
 */
export function withChildren<E extends Entity, Children extends Record<string, Entity>>(
  parent: Prefab<E>,
  relation: AnyRelation,
  children: { readonly [Name in keyof Children]: Prefab<Children[Name]> },
  connect?: (parent: E, children: Children) => void,
): Prefab<E> {
  if (!isPrefab(parent)) reject(OPERATION, parent, 'a prefab as the parent');
  const kind = relationKind(OPERATION, relation);
  if (!isObject(children) || !isPlain(children) || isPrefab(children))
    reject(OPERATION, children, 'prefabs by name, as in { turret: Turret }');
  const prefabs = new Map<string, object>(Object.entries(children));
  for (const [name, child] of prefabs)
    if (!isPrefab(child)) reject(OPERATION, child, `a prefab as "${name}"`);
  if (connect !== undefined) expectFunction(OPERATION, connect);
  const part = new ChildrenPart({
    kind,
    prefabs,
    connect: connect as never,
    spawnTree: (store, root, components) => addTree(store, buildTree(root, components)),
  });
  return prefab(parent as object, part) as Prefab<E>;
}

/** Applies parts to an entity in no world. Returns the entity and its new descendants, parents first. */
export function buildTree(root: Entity, components: readonly object[]): Entity[] {
  const recipes = new Map<string, { kind: RelationKind; child: object }>();
  for (const part of components) {
    if (!(part instanceof ChildrenPart)) continue;
    const { kind, prefabs } = part.children;
    for (const [name, child] of prefabs) recipes.set(name, { kind, child });
  }
  const subtrees = [...recipes].map(([name, { kind, child }]) => {
    const parts = resolveParts(`make the child "${name}" of a prefab`, expandPrefabs([child]));
    const entities = buildTree(parts.baseEntity ?? new Entity(), parts.components);
    addComponent(entities[0], kind.pair(root) as object);
    return { name, entities };
  });
  const byName = Object.fromEntries(subtrees.map(({ name, entities }) => [name, entities[0]]));
  for (const part of components) {
    if (part instanceof ChildrenPart) part.children.connect?.(root, byName);
    else applyComponents(root, [part]);
  }
  return [root, ...subtrees.flatMap(({ entities }) => entities)];
}
