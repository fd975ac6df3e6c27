import type { Entity } from '../../../index';
import { partsOf, type EntityPart, type Kind } from '../../../internal';
import type { Encoder } from './encoder';
import type { Entry } from './entry';
import type { EntityData, Json } from './types';

/** Hears of each link that was written, as the last item of `list`. */
export type LinkListener = (entry: Entry, source: Entity, target: Entity, list: Json[]) => void;

/** Turns whole entities into plain JSON. */
export class EntityWriter {
  readonly #entries = new Map<Kind, Entry | null>();

  constructor(
    readonly encoder: Encoder,
    readonly onLink?: LinkListener,
  ) {}

  /** An entity's class, own fields, registered components and links. */
  write(entity: Entity): EntityData {
    const { encoder } = this;
    const { path } = encoder.place;
    const parts = partsOf(entity);
    const subclass = encoder.catalogue.ofEntity(entity);
    const data: EntityData = subclass ? this.#writeSubclass(subclass, entity, parts) : {};
    for (let i = 0; i < parts.length; i++) {
      const { kind, value, target } = parts[i];
      const entry = this.#entryOf(kind);
      if (!entry) continue;
      path.push(entry.name);
      if (target) this.#writeLink(data, entry, entity, target, value);
      else data[entry.name] = encoder.encode(entry, value);
      path.pop();
    }
    return data;
  }

  #writeSubclass(entry: Entry, entity: Entity, parts: readonly EntityPart[]): EntityData {
    const { encoder } = this;
    encoder.components = new Map();
    for (const { kind, value, target } of parts) {
      const name = this.#entryOf(kind)?.name;
      if (name !== undefined && !target) encoder.components.set(value, name);
    }
    encoder.place.path.push('$fields');
    const $fields = encoder.encode(entry, entity);
    encoder.place.path.pop();
    encoder.components = undefined;
    return { $class: entry.name, $exact: true, $fields };
  }

  #writeLink(data: EntityData, entry: Entry, source: Entity, target: Entity, value: object): void {
    const id = this.encoder.idOf(target);
    if (id === undefined) return;
    if (!Object.hasOwn(data, entry.name)) data[entry.name] = [];
    const list = data[entry.name] as Json[];
    const { path } = this.encoder.place;
    path.push(list.length, 'data');
    list.push(this.encoder.link(entry, id, value));
    path.length -= 2;
    this.onLink?.(entry, source, target, list);
  }

  #entryOf(kind: Kind): Entry | null {
    const known = this.#entries.get(kind);
    if (known !== undefined) return known;
    const entry = this.encoder.entryOf(kind) ?? null;
    this.#entries.set(kind, entry);
    return entry;
  }
}
