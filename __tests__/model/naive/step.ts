import type { Cell, NaiveEntity, Places } from './entity';
import type { Link } from './links';

/** A write to the fields of one component. */
export interface Edit {
  readonly cell: Cell;
  /** The field's old value, unless the write was announced by `changed`. */
  readonly previous?: number;
  /** Whether the store is free to announce it or not. */
  readonly open?: boolean;
}

/** One indivisible write to one entity. Probes work out from it what they should hear. */
export interface Step {
  /** Events must be delivered in order of this number. */
  readonly order: number;
  readonly entity: NaiveEntity;
  readonly wasAlive: boolean;
  readonly before: Places;
  readonly linksBefore: readonly Link[];
  readonly edit?: Edit;
  /** What it meant to each naive query; `open` is a change that may or may not be announced. */
  readonly outcomes: Map<object, 'added' | 'removed' | 'changed' | 'open'>;
}
