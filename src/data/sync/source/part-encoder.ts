import type { Entity } from '../../../index';
import { partsOf, type EntityPart } from '../../../internal';
import {
  DataCursor,
  Encoder,
  type IdOf,
  type Json,
  type RegisteredType,
  type TypeTable,
} from '../../codec';

/** One component, all links of one relation, or a subclass's fields, as a patch holds them. */
export interface EncodedPart {
  readonly json: Json;
  /** The entities that the part links or refers to, whether or not the subscriber is sent them. */
  readonly references: readonly Entity[];
  /** The link targets that the subscriber is sent, in order. */
  readonly targets: readonly Entity[];
}

const NONE: readonly Entity[] = [];

/** Encodes single parts of entities, so that a change to one costs nothing for the others. */
export class PartEncoder {
  readonly encoder: Encoder;
  #references: Entity[] | undefined;

  constructor(typeTable: TypeTable, idOf: IdOf) {
    const trackReference: IdOf = (entity) => {
      this.#references ??= [];
      this.#references.push(entity);
      return idOf(entity);
    };
    this.encoder = new Encoder(typeTable, trackReference, new DataCursor('make a patch'));
  }

  /** An entity's registered components and links, by type. */
  partsOf(entity: Entity): Map<RegisteredType, EntityPart[]> {
    const { cursor } = this.encoder;
    cursor.path.splice(0, cursor.path.length, `entity ${entity.id}`);
    const parts = new Map<RegisteredType, EntityPart[]>();
    for (const part of partsOf(entity)) {
      const registered = this.encoder.registeredTypeOf(part.kind);
      if (!registered) continue;
      const ofType = parts.get(registered);
      if (ofType) ofType.push(part);
      else parts.set(registered, [part]);
    }
    return parts;
  }

  /** Encodes one part, as `null` if there is nothing to send. `parts` is the result of `partsOf`. */
  encode(
    entity: Entity,
    registered: RegisteredType,
    parts: ReadonlyMap<RegisteredType, EntityPart[]>,
  ): EncodedPart {
    const { encoder } = this;
    const partsOfType = parts.get(registered);
    const targets: Entity[] = [];
    let json: Json = null;
    this.#references = undefined;
    encoder.cursor.path.push(registered.name);
    if (registered.sort === 'entity') json = this.#encodeOwnFields(entity, registered, parts);
    else if (partsOfType && registered.sort === 'relation')
      json = this.#encodeLinks(registered, partsOfType, targets);
    else if (partsOfType) json = encoder.encode(registered, partsOfType[0].value);
    encoder.cursor.path.pop();
    return {
      json,
      references: this.#references ?? NONE,
      targets: targets.length > 0 ? targets : NONE,
    };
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

  #encodeOwnFields(
    entity: Entity,
    registered: RegisteredType,
    parts: ReadonlyMap<RegisteredType, EntityPart[]>,
  ): Json {
    const { encoder } = this;
    encoder.components = new Map();
    for (const [{ name }, [{ value, target }]] of parts)
      if (!target) encoder.components.set(value, name);
    const json = encoder.encode(registered, entity);
    encoder.components = undefined;
    return json;
  }
}
