import type { Kind } from '../../core/component/kind';
import { TARGET } from '../../core/component/type-keys';
import type { Entity } from '../../core/entity/entity';
import { KIND } from '../../support/values/keys';

/** A relation with a target: a component to add, and the type of that one link. */
export class Pair {
  declare readonly [KIND]: Kind;
  declare readonly [TARGET]: Entity;

  constructor(
    kind: Kind,
    target: Entity,
    readonly init: object | undefined,
  ) {
    this[KIND] = kind;
    this[TARGET] = target;
  }

  /** Keeps Vue from wrapping the pair and its kind in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'Pair';
  }

  get name(): string {
    return this[KIND].name;
  }
}
