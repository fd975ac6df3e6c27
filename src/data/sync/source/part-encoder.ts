import type { Entity, World } from '../../../index';
import { kindsOf, partsOf, type EntityPart } from '../../../internal';
import {
  DataCursor,
  Encoder,
  RESOURCES_ID,
  type IdOf,
  type Json,
  type RegisteredType,
  type TypeTable,
} from '../../codec';
import { ABSENT_PART, EncodedPart, NO_FACTS, type PartFacts } from './encoded-part';

/** Whether a subscriber is sent an entity. */
export type IsShown = (entity: Entity) => boolean;

/** The id under which a patch names an entity that is shown. */
export function sentIdOf(entity: Entity, world: World): number | string {
  return entity === world.resources ? RESOURCES_ID : entity.id;
}

/** Encodes single parts of entities, so that a change to one costs nothing for the others. */
export class PartEncoder {
  readonly encoder: Encoder;
  readonly #world: World;
  // These three belong to the call of `encode` that is running.
  #isShown: IsShown | undefined;
  #references: Entity[] | undefined;
  #hidden: Set<Entity> | undefined;

  constructor(world: World, typeTable: TypeTable) {
    this.#world = world;
    const trackReference: IdOf = (entity) => {
      this.#references ??= [];
      this.#references.push(entity);
      if (this.#isShown!(entity)) return sentIdOf(entity, world);
      this.#hidden ??= new Set();
      this.#hidden.add(entity);
      return undefined;
    };
    this.encoder = new Encoder(typeTable, trackReference, new DataCursor('make a patch'));
  }

  idOf(entity: Entity): number | string {
    return sentIdOf(entity, this.#world);
  }

  /** The registered types of an entity's components and links. `label` names the entity in errors. */
  typesOf(entity: Entity, label: string): RegisteredType[] {
    this.encoder.cursor.path.splice(0, Infinity, label);
    const types = kindsOf(entity).map((kind) => this.encoder.registeredTypeOf(kind));
    return types.filter((type) => type !== undefined);
  }

  encode(entity: Entity, label: string, registered: RegisteredType, isShown: IsShown): EncodedPart {
    const { encoder } = this;
    const { path } = encoder.cursor;
    // An error leaves the path where it happened.
    if (path.length > 2) path.length = 2;
    path[0] = label;
    path[1] = registered.name;
    this.#isShown = isShown;
    try {
      if (registered.sort === 'entity')
        return new EncodedPart(this.#encodeOwnFields(entity, registered), this.#facts());
      const parts = this.#partsOfType(entity, registered);
      if (!parts) return ABSENT_PART;
      if (registered.sort !== 'relation')
        return new EncodedPart(encoder.encode(registered, parts[0].value), this.#facts());
      const targets: Entity[] = [];
      const json = this.#encodeLinks(registered, parts, targets);
      return new EncodedPart(json, { ...this.#facts(), targets });
    } finally {
      this.#isShown = undefined;
      this.#references = undefined;
      this.#hidden = undefined;
      encoder.components = undefined;
      if (encoder.versionedTypes.size > 0) encoder.versionedTypes.clear();
    }
  }

  #facts(): PartFacts {
    const { versionedTypes } = this.encoder;
    if (!this.#references && versionedTypes.size === 0) return NO_FACTS;
    return {
      references: this.#references ?? NO_FACTS.references,
      hidden: this.#hidden,
      targets: NO_FACTS.targets,
      versionedTypes: [...versionedTypes],
    };
  }

  #partsOfType(entity: Entity, registered: RegisteredType): EntityPart[] | undefined {
    const kinds = kindsOf(entity);
    for (let slot = 0; slot < kinds.length; slot++) {
      const kind = kinds[slot];
      if (this.encoder.typeTable.ofKind(kind) === registered) return kind.partsIn(entity, slot);
    }
    return undefined;
  }

  #encodeLinks(registered: RegisteredType, links: readonly EntityPart[], shown: Entity[]): Json {
    const list: Json[] = [];
    for (const { target, value } of links) {
      const id = this.encoder.idOf(target!);
      if (id === undefined) continue;
      shown.push(target!);
      list.push(this.encoder.link(registered, id, value));
    }
    return list.length > 0 ? list : null;
  }

  #encodeOwnFields(entity: Entity, registered: RegisteredType): Json {
    const { encoder } = this;
    encoder.components = new Map();
    for (const { kind, value } of partsOf(entity, (kind) => !kind.hasTargets())) {
      const name = encoder.typeTable.ofKind(kind)?.name;
      if (name !== undefined) encoder.components.set(value, name);
    }
    return encoder.encode(registered, entity);
  }
}
