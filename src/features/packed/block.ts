import type { Cells } from './fields';
import type { PackedKind } from './packed-kind';
import { PackedView } from './packed-view';

/** One packed component's part of a table: a typed array per field. */
export class Block {
  /** What `eachChunk` hands out: the arrays by field name. */
  readonly store: Record<string, Cells> = {};
  /** Views hold this list, so it stays the same when the arrays in it are replaced. */
  readonly arrays: Cells[] = [];
  /** By row, for the rows that someone has asked about. */
  #views: (PackedView | undefined)[] | undefined;

  constructor(readonly kind: PackedKind) {}

  resize(capacity: number, used: number): void {
    for (const field of this.kind.fields) {
      const cells = field.allocate(capacity);
      if (used > 0) cells.set(this.arrays[field.index].subarray(0, used));
      this.arrays[field.index] = cells;
      this.store[field.key] = cells;
    }
    if (this.#views) this.#views.length = Math.min(this.#views.length, capacity);
  }

  view(row: number): PackedView {
    return this.#views?.[row] ?? this.#attachView(row, this.kind.makeView());
  }

  /** Fills a row from values that were outside any table. */
  load(row: number, detachedValues: PackedView | number[]): void {
    const cells = Array.isArray(detachedValues)
      ? detachedValues
      : PackedView.detachedValuesOf(detachedValues);
    for (let i = 0; i < cells.length; i++) this.arrays[i][row] = cells[i];
    if (!Array.isArray(detachedValues)) this.#attachView(row, detachedValues);
  }

  /** Takes a row's values out of the table. */
  unload(row: number): PackedView | number[] {
    return this.release(row) ?? this.arrays.map((cells) => cells[row]);
  }

  /** Lets go of the row's view, if it has one, which keeps its values. */
  release(row: number): PackedView | undefined {
    const view = this.#takeView(row);
    if (view) PackedView.detach(view);
    return view;
  }

  /** Moves a row here, with its view, from another block or from this one. */
  move(row: number, from: Block, fromRow: number): void {
    const arrays = this.arrays;
    for (let i = 0; i < arrays.length; i++) arrays[i][row] = from.arrays[i][fromRow];
    const view = from.#takeView(fromRow);
    if (view) this.#attachView(row, view);
  }

  #takeView(row: number): PackedView | undefined {
    const view = this.#views?.[row];
    if (view) this.#views![row] = undefined;
    return view;
  }

  #attachView(row: number, view: PackedView): PackedView {
    PackedView.attach(view, this.arrays, row);
    this.#views ??= [];
    this.#views[row] = view;
    return view;
  }
}
