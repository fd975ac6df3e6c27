import type { Cells, Field } from './fields';

/** Makes Node's console print the values rather than `[Getter/Setter]`. */
const PRINT: PropertyDescriptor = {
  value(this: object): object {
    return { ...this };
  },
};

/** Its subclasses put their private fields on a plain object, which cannot pass for a class component. */
class Plain {
  constructor() {
    return {};
  }
}

/**
 * The object that `get` gives for a packed component. It follows its values from table to table
 * and out of the world. Its fields are its own properties, so spreading and comparing it work.
 */
export class PackedView extends Plain {
  #arrays: readonly Cells[] | undefined;
  #row = 0;
  #detachedValues: number[] | undefined;

  constructor(
    accessors: readonly (readonly [string, PropertyDescriptor])[],
    detachedValues?: number[],
  ) {
    super();
    this.#detachedValues = detachedValues;
    for (const [key, accessor] of accessors) Object.defineProperty(this, key, accessor);
    Object.defineProperty(this, Symbol.for('nodejs.util.inspect.custom'), PRINT);
  }

  // These are static because the object is plain: it has no prototype to keep methods on.

  /** Points a view at a row of a table's arrays. */
  static attach(view: PackedView, arrays: readonly Cells[], row: number): void {
    view.#arrays = arrays;
    view.#row = row;
    view.#detachedValues = undefined;
  }

  /** Makes a view keep its present values by itself. */
  static detach(view: PackedView): void {
    view.#detachedValues = view.#arrays!.map((cells) => cells[view.#row]);
    view.#arrays = undefined;
  }

  /** The values of a view that is not attached. */
  static detachedValuesOf(view: PackedView): number[] {
    return view.#detachedValues!;
  }

  /** The property through which views show a field. */
  static accessorFor(field: Field): PropertyDescriptor {
    return {
      enumerable: true,
      get(this: PackedView) {
        const arrays = this.#arrays;
        return field.fromCell(
          arrays ? arrays[field.index][this.#row] : this.#detachedValues![field.index],
        );
      },
      set(this: PackedView, value: number) {
        const arrays = this.#arrays;
        if (arrays) arrays[field.index][this.#row] = value;
        else this.#detachedValues![field.index] = field.toCell(value);
      },
    };
  }
}
