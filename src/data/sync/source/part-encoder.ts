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
  /** The entities that it links or refers to, whether or not they are shown. */
  readonly mentions: readonly Entity[];
  /** The targets that are shown, in order. */
  readonly targets: readonly Entity[];
}

const NONE: readonly Entity[] = [];

/** Encodes single parts of entities, so that a change to one costs nothing for the others. */
export class PartEncoder {
  readonly encoder: Encoder;
  #mentions: Entity[] | undefined;

  constructor(typeTable: TypeTable, idOf: IdOf) {
    const mention: IdOf = (entity) => {
      (this.#mentions ??= []).push(entity);
      return idOf(entity);
    };
    this.encoder = new Encoder(typeTable, mention, new DataCursor('make a patch'));
  }

  /** An entity's registered components and links, by type. */
  partsOf(entity: Entity): Map<RegisteredType, EntityPart[]> {
    const { cursor } = this.encoder;
    cursor.path.splice(0, cursor.path.length, `entity ${entity.id}`);
    const parts = new Map<RegisteredType, EntityPart[]>();
    for (const part of partsOf(entity)) {
      const registered = this.encoder.registeredTypeOf(part.kind);
      if (registered && !parts.get(registered)?.push(part)) parts.set(registered, [part]);
    }
    return parts;
  }

  /** Gives `null` as `json` if there is nothing to show. `parts` is what `partsOf` just gave. */
  write(
    entity: Entity,
    registered: RegisteredType,
    parts: ReadonlyMap<RegisteredType, EntityPart[]>,
  ): EncodedPart {
    const { encoder } = this;
    const own = parts.get(registered);
    const targets: Entity[] = [];
    let json: Json = null;
    this.#mentions = undefined;
    encoder.cursor.path.push(registered.name);
    if (registered.sort === 'entity') json = this.#fields(entity, registered, parts);
    else if (own && registered.sort === 'relation') json = this.#links(registered, own, targets);
    else if (own) json = encoder.encode(registered, own[0].value);
    encoder.cursor.path.pop();
    return { json, mentions: this.#mentions ?? NONE, targets: targets.length > 0 ? targets : NONE };
  }

  #links(registered: RegisteredType, links: readonly EntityPart[], shown: Entity[]): Json {
    const list: Json[] = [];
    for (const { target, value } of links) {
      const id = this.encoder.idOf(target!);
      if (id === undefined) continue;
      shown.push(target!);
      list.push(this.encoder.link(registered, id, value));
    }
    return list.length > 0 ? list : null;
  }

  #fields(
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
