import type { OldFields } from '../../core/changes/old-fields';
import type { DefinitionEntry } from '../../core/component/definition';
import { Kind, type ExternalStorage } from '../../core/component/kind';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valuesOf } from '../../core/storage/entity-data';
import type { Fields } from '../../support/values/fields';
import { fieldFor, parseSchema, type Field, type PackedSchema } from './fields';
import { PackedView } from './packed-view';
import { tablesOf } from './tables';

/**
 * The kind of a packed component. While its entity is in a world, its slot is empty and its values
 * are in a table; otherwise the slot holds them as an array of numbers, or as a view.
 */
export class PackedKind extends Kind {
  readonly fields: readonly Field[];
  readonly #byKey: Map<string, Field>;
  readonly #accessors: [string, PropertyDescriptor][];
  readonly #defaults: number[];

  constructor(
    type: ComponentType,
    storage: ExternalStorage,
    schema: PackedSchema,
    defaults?: object,
  ) {
    super(type);
    this.storage = storage;
    this.#byKey = parseSchema(this.name, schema);
    this.fields = [...this.#byKey.values()];
    this.#accessors = this.fields.map((field) => [field.key, PackedView.accessorFor(field)]);
    this.#defaults = this.#overlay(
      this.fields.map(() => 0),
      defaults,
    );
  }

  override create(input: object): number[] {
    return this.#overlay(this.#defaults.slice(), (input as DefinitionEntry).init);
  }

  override fromPublicValue(value: object): number[] {
    return this.create({ init: value });
  }

  override toPublicValue(value: object): object {
    return Array.isArray(value) ? this.makeView(value as number[]) : value;
  }

  override read(entity: Entity, slot: number): object {
    const values = valuesOf(entity);
    const value = values[slot];
    if (value) {
      const view = this.toPublicValue(value);
      values[slot] = view;
      return view;
    }
    const tables = tablesOf(archetypeOf(entity).store);
    return tables.tableOf(entity)!.blockOf(this.type)!.view(tables.rowOf(entity));
  }

  /** Rounds as the arrays will, so that a value which is stored unchanged counts as no change. */
  override normalizePatch(patch: Fields): Fields {
    const conformed: Fields = {};
    for (const key in patch) {
      const field = fieldFor(this.name, this.#byKey, patch, key);
      conformed[key] = field.fromCell(field.toCell(patch[key]));
    }
    return conformed;
  }

  /** Compares old fields with the cells of an entity, without making a view for one that is in a table. */
  differs(entity: Entity, old: OldFields): boolean {
    const tables = tablesOf(archetypeOf(entity).store);
    const { arrays } = tables.tableOf(entity)!.blockOf(this.type)!;
    const row = tables.rowOf(entity);
    for (let position = 0; position < old.count; position++) {
      const field = this.#byKey.get(old.keyAt(position))!;
      if (!Object.is(old.valueAt(position), field.fromCell(arrays[field.index][row]))) return true;
    }
    return false;
  }

  makeView(detachedValues?: number[]): PackedView {
    return new PackedView(this.#accessors, detachedValues);
  }

  #overlay(cells: number[], values: object | undefined): number[] {
    for (const key in values) {
      if ((values as Fields)[key] === undefined) continue;
      const field = fieldFor(this.name, this.#byKey, values as Fields, key);
      cells[field.index] = field.toCell((values as Fields)[key]);
    }
    return cells;
  }
}
