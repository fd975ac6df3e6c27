import type { Entity } from '../../index';
import { partsOf, type EntityPart, type Kind } from '../../internal';
import type { Encoder } from './encoder';
import type { RegisteredType } from './registered-type';
import type { EntityData, Json } from './types';

/** Called for each link that was written. The link is the last item of `list`. */
export type LinkListener = (
  registered: RegisteredType,
  source: Entity,
  target: Entity,
  list: Json[],
) => void;

/** Turns whole entities into plain JSON. */
export class EntityWriter {
  readonly #typesByKind = new Map<Kind, RegisteredType | null>();

  constructor(
    readonly encoder: Encoder,
    readonly onLink?: LinkListener,
  ) {}

  /** An entity's class, own fields, registered components and links. */
  write(entity: Entity): EntityData {
    const { encoder } = this;
    const { path } = encoder.cursor;
    const parts = partsOf(entity);
    const subclass = encoder.typeTable.ofEntity(entity);
    const data: EntityData = subclass ? this.#writeSubclass(subclass, entity, parts) : {};
    for (let i = 0; i < parts.length; i++) {
      const { kind, value, target } = parts[i];
      const registered = this.#registeredTypeOf(kind);
      if (!registered) continue;
      path.push(registered.name);
      if (target) this.#writeLink(data, registered, entity, target, value);
      else data[registered.name] = encoder.encode(registered, value);
      path.pop();
    }
    return data;
  }

  #writeSubclass(
    registered: RegisteredType,
    entity: Entity,
    parts: readonly EntityPart[],
  ): EntityData {
    const { encoder } = this;
    encoder.components = new Map();
    for (const { kind, value, target } of parts) {
      const name = this.#registeredTypeOf(kind)?.name;
      if (name !== undefined && !target) encoder.components.set(value, name);
    }
    encoder.cursor.path.push('$fields');
    const $fields = encoder.encode(registered, entity);
    encoder.cursor.path.pop();
    encoder.components = undefined;
    return { $class: registered.name, $exact: true, $fields };
  }

  #writeLink(
    data: EntityData,
    registered: RegisteredType,
    source: Entity,
    target: Entity,
    value: object,
  ): void {
    const id = this.encoder.idOf(target);
    if (id === undefined) return;
    if (!Object.hasOwn(data, registered.name)) data[registered.name] = [];
    const list = data[registered.name] as Json[];
    const { path } = this.encoder.cursor;
    path.push(list.length, 'data');
    list.push(this.encoder.link(registered, id, value));
    path.length -= 2;
    this.onLink?.(registered, source, target, list);
  }

  #registeredTypeOf(kind: Kind): RegisteredType | null {
    const known = this.#typesByKind.get(kind);
    if (known !== undefined) return known;
    const registered = this.encoder.registeredTypeOf(kind) ?? null;
    this.#typesByKind.set(kind, registered);
    return registered;
  }
}
