import { type DefinitionEntry } from '../../core/component/definition';
import { Kind } from '../../core/component/kind';
import type { KindStorage } from '../../core/component/kind-hooks';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valuesOf } from '../../core/storage/entity-data';
import { tablesOf } from './tables';
import type { ComponentType } from '../../core/component/types';
import type { Fields } from '../../core/changes/change';
import { fieldFor, parseSchema, type Field, type PackedSchema } from './fields';
import { PackedView } from './packed-view';

/**
 * The kind of a packed component. While its entity is in a world, its slot is empty and its values
 * are in a table; otherwise the slot holds them as an array of numbers, or as a view.
 */
export class PackedKind extends Kind {
  readonly fields: readonly Field[];
  readonly #byKey: Map<string, Field>;
  readonly #accessors: [string, PropertyDescriptor][];
  readonly #defaults: number[];

  constructor(type: ComponentType, storage: KindStorage, schema: PackedSchema, defaults?: object) {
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

  override toPublicValue(value: object): object {
    return Array.isArray(value) ? this.makeView(value as number[]) : value;
  }

  override read(entity: Entity, slot: number): object {
    const values = valuesOf(entity);
    const value = values[slot];
    if (value) return (values[slot] = this.toPublicValue(value));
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

  makeView(loose?: number[]): PackedView {
    return new PackedView(this.#accessors, loose);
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
