import { Kind } from '../../core/component/kind';
import { definedKind } from '../../core/component/type-keys';
import type { Entity } from '../../core/entity/entity';
import type { Edge } from '../../core/storage/archetype';
import { archetypeOf, valueFor } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import type { Preparation } from '../../core/write/guards';
import { fail } from '../../support/errors/fail';
import { noteEarlyEntities, removeAfterRevert, removeScopedEntities } from './scoped-entities';
import type { State, StateSet } from './types';

/** The kind of a set of states. No entity has this kind: the kinds of the states match its type. */
export class StateSetKind extends Kind {
  /** By name, in the order of the definition. */
  readonly states = new Map<string, State>();
  /** The set of the `During` tags for these states. It is undefined for a set of `During` tags. */
  during: StateSet | undefined;

  override create(): never {
    const [first] = this.states.values();
    fail(
      'INVALID_COMPONENT',
      `add ${this.name}`,
      'it is a set of states',
      `Pass one of them, such as ${first.name}`,
    );
  }
}

/** The kind of one state. All states of a set have the set as their slot key, and so replace each other. */
export class StateKind extends Kind {
  /** The tag that ties an entity to this state of its world. It is undefined for a `During` tag. */
  during: State | undefined;

  constructor(
    type: State,
    readonly set: StateSetKind,
    readonly stateName: string,
  ) {
    super(type, undefined, set.type);
    this.hasValue = false;
    this.family = set.family;
  }

  override checkAdd(store: Store, entity: Entity, value: object): readonly Preparation[] {
    const ofGuards = super.checkAdd(store, entity, value);
    if (entity !== store.resources) return ofGuards;
    const present = presentStateKind(entity, this.set);
    if (present === this) return ofGuards;
    const switchScopes = (): void => {
      if (present) removeScopedEntities(store, present);
      noteEarlyEntities(store, this);
    };
    return [...ofGuards, switchScopes];
  }

  override prepareRemoval(store: Store, entity: Entity): readonly Preparation[] {
    return entity === store.resources ? [() => removeScopedEntities(store, this)] : [];
  }

  override add(entity: Entity, value: object): Edge {
    const { store } = archetypeOf(entity);
    const present = entity === store.resources && presentStateKind(entity, this.set);
    if (present && present !== this) removeAfterRevert(store, present);
    return super.add(entity, value);
  }

  override remove(entity: Entity, edge: Edge): Edge {
    const { store } = archetypeOf(entity);
    if (entity === store.resources) removeAfterRevert(store, this);
    return super.remove(entity, edge);
  }
}

/** The kind of the state of a set that an entity is in, if it is in any. */
export function presentStateKind(entity: Entity, set: StateSetKind): StateKind | undefined {
  return definedKind(valueFor(entity, set.type)) as StateKind | undefined;
}
