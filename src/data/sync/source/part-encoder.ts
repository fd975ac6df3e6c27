import type { Entity } from '../../../index';
import { kindsOf, partsOf, type EntityPart } from '../../../internal';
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

  /** Names the entity that errors and warnings are about, until the next call. */
  beginEntity(label: string): void {
    // Each `encode` leaves the path as it found it, and the stream ends if one throws.
    this.encoder.cursor.path[0] = label;
  }

  /** The registered types of an entity's components and links. */
  typesOf(entity: Entity): RegisteredType[] {
    return kindsOf(entity).flatMap((kind) => this.encoder.registeredTypeOf(kind) ?? []);
  }

  /** Encodes one part, as `null` if there is nothing to send. */
  encode(entity: Entity, registered: RegisteredType): EncodedPart {
    const { encoder } = this;
    const parts = this.#partsOfType(entity, registered);
    let targets = NONE;
    let json: Json = null;
    this.#references = undefined;
    encoder.cursor.path.push(registered.name);
    if (registered.sort === 'entity') {
      json = this.#encodeOwnFields(entity, registered);
    } else if (parts && registered.sort === 'relation') {
      const shown: Entity[] = [];
      json = this.#encodeLinks(registered, parts, shown);
      targets = shown;
    } else if (parts) {
      json = encoder.encode(registered, parts[0].value);
    }
    encoder.cursor.path.pop();
    return { json, references: this.#references ?? NONE, targets };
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
    const json = encoder.encode(registered, entity);
    encoder.components = undefined;
    return json;
  }
}
