import { expectType } from '../../core/component/expect-type';
import type { Entity } from '../../core/entity/entity';
import type { QueryChanges } from '../../core/query/change-set';
import { Filter } from '../../core/query/filter';
import type { ReaderOptions } from '../../core/query/reader';
import type { Term } from '../../core/query/terms';
import { System } from '../../core/system/system';
import type { Tick } from '../../core/system/tick';
import { framesOf } from '../../core/world/world';
import type { DisposeBag } from '../../support/bag/dispose-bag';
import { isObject, nameOf, reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { catchRejection, warnIfPromise } from '../../support/errors/promises';

/** What a {@link ReactiveSystem} collects. */
export interface ReactiveTrigger extends ReaderOptions {
  /** The terms of the query to follow. */
  readonly terms: readonly Term[];
  /** The lists of the net change that count. The default is `['added', 'changed']`. */
  readonly on?: readonly (keyof QueryChanges)[];
}

const LISTS: readonly (keyof QueryChanges)[] = ['added', 'changed', 'removed'];

/** A system that runs only in frames where something has happened to a query since it last ran. */
export abstract class ReactiveSystem extends System {
  readonly #trigger: ReactiveTrigger;
  /** Reads the net change. `bag` tells which addition to a world the reader was made for. */
  #collector: { readonly bag: DisposeBag; readonly collect: () => Entity[] } | undefined;

  /** Makes a system that collects from the moment that it is added. The members then count as added. */
  constructor(trigger: ReactiveTrigger) {
    super();
    expectTrigger(`make ${nameOf(new.target)}`, trigger);
    this.#trigger = trigger;
    // Wrapped, not overridden, so that collecting does not depend on a call to `super`.
    const addedToWorld = this.addedToWorld.bind(this);
    this.addedToWorld = (world) => {
      this.#ensureCollector();
      return addedToWorld(world);
    };
  }

  /** Keeps Vue from wrapping the system in a proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'ReactiveSystem';
  }

  /** Gets the collected entities, each once and never none: the added, the changed, the removed. */
  protected abstract react(entities: readonly Entity[], tick: Tick): void;

  /** Whether a collected entity goes to `react`. It is asked just before; one that fails is dropped. */
  protected filter(_entity: Entity): boolean {
    return true;
  }

  /** Calls `react` if there is anything to react to. An override chooses when, by calling `super`. */
  override update(tick: Tick): void {
    const frames = framesOf(this.world, 'react');
    const callback = `The filter method of ${nameOf(this.constructor)}`;
    const onRejection = (error: unknown): void => frames.reportError(error, this);
    const collect = this.#ensureCollector();
    const entities = collect().filter((entity) =>
      warnIfPromise(this.filter(entity), callback, onRejection),
    );
    if (entities.length > 0) catchRejection(this.react(entities, tick), onRejection);
  }

  #ensureCollector(): () => Entity[] {
    const { bag, world } = this;
    if (this.#collector?.bag === bag) return this.#collector.collect;
    const { terms, on = ['added', 'changed'], changed } = this.#trigger;
    const query = world.query(...terms);
    const reader = query.reader({ changed });
    bag.add(reader);
    // Read at once, or a change or removal before the first frame would be folded into the adding.
    let initialMembers = reader.read().added;
    const collect = (): Entity[] => {
      const net = reader.read();
      const lists = {
        ...net,
        added: initialMembers.filter((entity) => query.has(entity)).concat(net.added),
      };
      initialMembers = [];
      return [...new Set(LISTS.flatMap((list) => (on.includes(list) ? lists[list] : [])))];
    };
    this.#collector = { bag, collect };
    bag.add(() => {
      this.#collector = undefined;
    });
    return collect;
  }
}

function expectTrigger(operation: string, trigger: ReactiveTrigger): void {
  const isList = (value: unknown): boolean => Array.isArray(value);
  if (!isObject(trigger) || !isList(trigger.terms)) {
    reject(operation, trigger, 'a trigger, as in { terms: [Health] }');
  }
  checkOptions(operation, trigger, ['terms', 'on', 'changed']);
  const { terms, on = LISTS, changed = [] } = trigger;
  if (!isList(on) || on.length === 0 || !on.every((list) => LISTS.includes(list))) {
    reject(operation, on, "one or more of 'added', 'changed' and 'removed' in an array as on");
  }
  if (!isList(changed)) reject(operation, changed, 'an array of types as changed');
  for (const type of changed) expectType(operation, type);
  // The constructor throws if a term is invalid.
  new Filter(terms);
}
