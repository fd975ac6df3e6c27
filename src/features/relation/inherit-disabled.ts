// An entity inherits `Disabled` while its links lead to an entity that has the tag itself. What it
// inherits is a second kind, worked out from the links in every step. No log or save holds that kind,
// so undo, rollback, loading and sync get it right by restoring links and tags alone.
import { notifyEntityOfChange } from '../../core/changes/entity-listeners';
import { Disabled } from '../../core/component/definition';
import { Kind, type Part } from '../../core/component/kind';
import { definedKind } from '../../core/component/type-keys';
import type { Entity } from '../../core/entity/entity';
import type { Archetype, Edge } from '../../core/storage/archetype';
import { archetypeOf } from '../../core/storage/entity-data';
import { clearSlot, fillSlot } from '../../core/storage/slots';
import type { DerivedComponents, Store } from '../../core/storage/store';
import { updateQueriesOf } from '../../core/write/update-queries';
import type { RelationKind } from './relation-kind';
import { linksIn } from './store-links';

/** Matches the type `Disabled`, as a subclass matches its base class. */
class InheritedKind extends Kind {
  constructor() {
    super(Symbol('inherited Disabled'));
    this.bases.push(Disabled);
    this.hasValue = false;
    this.hidesFromQueries = true;
    this.isDerived = true;
  }

  override partsIn(): Part[] {
    return [];
  }

  /** `remove(Disabled)` takes this kind too. It is put back before the step ends, so nothing is recorded. */
  override remove(entity: Entity, edge: Edge): Edge {
    clearSlot(entity, edge);
    return edge;
  }
}

const inherited = /* @__PURE__ */ new InheritedKind();

/** Has a world pass `Disabled` along the links of a relation, if the relation has that option. */
export function passDisabledAlong(kind: RelationKind, store: Store): void {
  if (!kind.rules.inheritDisabled || !store.world) return;
  store.derived ??= new InheritedDisabled(store);
  (store.derived as InheritedDisabled).relations.add(kind);
}

class InheritedDisabled implements DerivedComponents {
  readonly relations = new Set<RelationKind>();
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  updateAfterWrite(entity: Entity, from: Archetype, edge: Edge | undefined): void {
    const mayMatter =
      !edge || edge.kind.hidesFromQueries || this.relations.has(edge.kind as RelationKind);
    if (!mayMatter) return updateQueriesOf(entity, from, edge);
    const afterWrite = archetypeOf(entity);
    const inherits = this.#shouldInherit(entity);
    setInherited(entity, inherits);
    if (inherits !== from.kinds.includes(inherited)) this.#record(entity);
    updateQueriesOf(entity, from, archetypeOf(entity) === afterWrite ? edge : undefined);
    const wasDisabled = from.slotOf(Disabled) >= 0;
    if (wasDisabled !== isDisabled(entity)) this.#updateDescendants(entity);
  }

  beforeEnter(entity: Entity): void {
    setInherited(entity, this.#shouldInherit(entity));
  }

  afterEnter(entity: Entity): void {
    // The entity's own listeners hear nothing of what enters with it, but this kind is new to them.
    if (isInheriting(entity)) {
      const change = { op: 'add', entity, kind: inherited, value: Disabled } as const;
      notifyEntityOfChange(change, this.#store.queue);
    }
    // An undo or a load may bring sources before their target.
    this.#updateDescendants(entity);
  }

  beforeLeave(entity: Entity): void {
    if (!isInheriting(entity)) return;
    setInherited(entity, false);
    this.#record(entity);
  }

  #shouldInherit(entity: Entity): boolean {
    if (entity === this.#store.resources) return false;
    const ancestors = new Set(this.#targetsOf(entity).filter(isDisabled));
    if (ancestors.size === 0) return false;
    if (![...this.relations].some((kind) => hasSources(kind, entity))) return true;
    // In a cycle, a target may be disabled only because this entity was.
    for (const ancestor of ancestors) {
      if (hasOwnTag(ancestor)) return true;
      for (const target of this.#targetsOf(ancestor)) if (isDisabled(target)) ancestors.add(target);
    }
    return false;
  }

  /** Ends the step of an entity that was disabled or enabled. Each descendant that changes has its own step. */
  #updateDescendants(root: Entity): void {
    const inherits = isDisabled(root);
    const { changes } = this.#store;
    for (const entity of inherits
      ? this.#findNewInheritors(root)
      : this.#findFormerInheritors(root)) {
      changes.publish();
      const from = archetypeOf(entity);
      const edge = setInherited(entity, inherits);
      this.#record(entity);
      updateQueriesOf(entity, from, edge);
    }
  }

  /** The descendants of a disabled entity that do not inherit yet, nearest first. */
  #findNewInheritors(root: Entity): Set<Entity> {
    const inheritors = new Set<Entity>();
    const addSources = (target: Entity): void => {
      for (const source of this.#sourcesOf(target))
        if (!isInheriting(source)) inheritors.add(source);
    };
    addSources(root);
    inheritors.forEach(addSources);
    return inheritors;
  }

  /** The descendants of an enabled entity that have nothing left to inherit from, nearest first. */
  #findFormerInheritors(root: Entity): Set<Entity> {
    const inheritors = new Set<Entity>();
    const addSources = (target: Entity): void => {
      if (hasOwnTag(target)) return;
      for (const source of this.#sourcesOf(target))
        if (isInheriting(source)) inheritors.add(source);
    };
    addSources(root);
    inheritors.forEach(addSources);

    const staysDisabled = (target: Entity): boolean =>
      hasOwnTag(target) || (isInheriting(target) && !inheritors.has(target));
    const staying = new Set(
      [...inheritors].filter((inheritor) => this.#targetsOf(inheritor).some(staysDisabled)),
    );
    for (const inheritor of staying) {
      inheritors.delete(inheritor);
      for (const source of this.#sourcesOf(inheritor))
        if (inheritors.has(source)) staying.add(source);
    }
    return inheritors;
  }

  #targetsOf(source: Entity): Entity[] {
    const targets: Entity[] = [];
    for (const kind of this.relations)
      for (const target of kind.targets(source)) targets.push(target);
    return targets;
  }

  /** Leaves out the resources, and the sources that the removal under way takes out of the world. */
  #sourcesOf(target: Entity): Entity[] {
    const leaving = linksIn(this.#store)?.leaving;
    const sources: Entity[] = [];
    for (const kind of this.relations) {
      for (const source of kind.sources(target))
        if (source !== this.#store.resources && !leaving?.has(source)) sources.push(source);
    }
    return sources;
  }

  #record(entity: Entity): void {
    const { changes } = this.#store;
    if (!changes.isObserved(entity, inherited)) return;
    const op = isInheriting(entity) ? 'add' : 'remove';
    changes.record({ op, entity, kind: inherited, value: Disabled });
  }
}

/** Changes the data only. Returns the edge that the entity followed, if it had to change. */
function setInherited(entity: Entity, inherits: boolean): Edge | undefined {
  const archetype = archetypeOf(entity);
  const slot = archetype.kinds.indexOf(inherited);
  if (inherits === slot >= 0) return undefined;
  const edge = inherits ? archetype.edgeAdding(inherited) : archetype.edgeRemoving(slot);
  if (inherits) fillSlot(entity, edge, Disabled);
  else clearSlot(entity, edge);
  return edge;
}

function hasSources(kind: RelationKind, target: Entity): boolean {
  return linksIn(archetypeOf(target).store)?.incoming(kind, target)?.first !== undefined;
}

function isInheriting(entity: Entity): boolean {
  return archetypeOf(entity).kinds.includes(inherited);
}

function hasOwnTag(entity: Entity): boolean {
  return archetypeOf(entity).kinds.includes(definedKind(Disabled)!);
}

function isDisabled(entity: Entity): boolean {
  return archetypeOf(entity).slotOf(Disabled) >= 0;
}
