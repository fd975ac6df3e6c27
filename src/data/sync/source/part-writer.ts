import type { Entity } from '../../../index';
import { partsOf, type EntityPart } from '../../../internal';
import { Encoder, Place } from '../../persist/saving/codec';
import type { Catalogue, Entry, IdOf, Json } from '../../persist/saving/codec';

/** One component, all links of one relation, or a subclass's fields, as a patch holds them. */
export interface Written {
  readonly json: Json;
  /** The entities that it links or refers to, whether or not they are shown. */
  readonly mentions: readonly Entity[];
  /** The targets that are shown, in order. */
  readonly targets: readonly Entity[];
}

const NONE: readonly Entity[] = [];

/** Encodes single parts of entities, so that a change to one costs nothing for the others. */
export class PartWriter {
  readonly encoder: Encoder;
  #mentions: Entity[] | undefined;

  constructor(catalogue: Catalogue, idOf: IdOf) {
    const mention: IdOf = (entity) => {
      (this.#mentions ??= []).push(entity);
      return idOf(entity);
    };
    this.encoder = new Encoder(catalogue, mention, new Place('make a patch'));
  }

  /** An entity's registered components and links, by type. */
  partsOf(entity: Entity): Map<Entry, EntityPart[]> {
    const { place } = this.encoder;
    place.path.splice(0, place.path.length, `entity ${entity.id}`);
    const parts = new Map<Entry, EntityPart[]>();
    for (const part of partsOf(entity)) {
      const entry = this.encoder.entryOf(part.kind);
      if (entry && !parts.get(entry)?.push(part)) parts.set(entry, [part]);
    }
    return parts;
  }

  /** Gives `null` as `json` if there is nothing to show. `parts` is what `partsOf` just gave. */
  write(entity: Entity, entry: Entry, parts: ReadonlyMap<Entry, EntityPart[]>): Written {
    const { encoder } = this;
    const own = parts.get(entry);
    const targets: Entity[] = [];
    let json: Json = null;
    this.#mentions = undefined;
    encoder.place.path.push(entry.name);
    if (entry.sort === 'entity') json = this.#fields(entity, entry, parts);
    else if (own && entry.sort === 'relation') json = this.#links(entry, own, targets);
    else if (own) json = encoder.encode(entry, own[0].value);
    encoder.place.path.pop();
    return { json, mentions: this.#mentions ?? NONE, targets: targets.length > 0 ? targets : NONE };
  }

  #links(entry: Entry, links: readonly EntityPart[], shown: Entity[]): Json {
    const list: Json[] = [];
    for (const { target, value } of links) {
      const id = this.encoder.idOf(target!);
      if (id === undefined) continue;
      shown.push(target!);
      list.push(this.encoder.link(entry, id, value));
    }
    return list.length > 0 ? list : null;
  }

  #fields(entity: Entity, entry: Entry, parts: ReadonlyMap<Entry, EntityPart[]>): Json {
    const { encoder } = this;
    encoder.components = new Map();
    for (const [{ name }, [{ value, target }]] of parts)
      if (!target) encoder.components.set(value, name);
    const json = encoder.encode(entry, entity);
    encoder.components = undefined;
    return json;
  }
}
