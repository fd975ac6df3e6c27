import { sendEdit, type ChangeListener } from '../changes/change';
import { Edit } from '../changes/edit';
import { hasEntityListener } from '../changes/entity-listeners';
import { openLoops, runAfterCallback, type OpenLoop } from '../changes/open-loops';
import type { Kind } from '../component/kind';
import { definedKind } from '../component/type-keys';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import type { Archetype } from '../storage/archetype';
import { archetypeOf, listenersOf } from '../storage/entity-data';
import type { Column } from '../storage/member-list';
import type { Store } from '../storage/store';
import { announceEdits, hasComponentValue } from '../write/fields';
import { checkUpdateResult } from './callback-results';
import { visitRow, type Visit } from './iterate';
import type { QuerySource } from './source';

/** What the loop knows of one of the query's values, for all members of one archetype. */
interface Plan {
  readonly column: Column;
  readonly kind: Kind;
  /** The listeners of the kind and of the archetype's queries. */
  readonly listeners: readonly ChangeListener[];
}

/** An edit that knows who listens to it. */
class Capture extends Edit {
  plan!: Plan;
}

/** The plans for one archetype. They hold until a listener comes or goes. */
interface Plans {
  readonly archetype: Archetype;
  readonly version: number;
  readonly byValue: readonly Plan[];
  /** Whether an edit can go straight to `listeners`: no guard and no outer loop has to see it first. */
  readonly isDirect: boolean;
}

/**
 * One call of `query.update`. It captures the observed components of a member, lets the callback
 * write to them, and announces those that differ.
 */
export class UpdateLoop implements OpenLoop {
  readonly queue: DeliveryQueue;
  readonly afterCallback: (() => void)[] = [];
  epoch = 0;
  readonly #source: QuerySource;
  readonly #store: Store;
  readonly #columns: readonly Column[];
  /** The first `#captureCount` of these belong to the member that is being visited. */
  readonly #captures: Capture[] = [];
  #captureCount = 0;
  readonly #plansByArchetype = new Map<Archetype, Plans>();
  #isResultChecked = false;

  constructor(source: QuerySource, columns: readonly Column[]) {
    this.queue = source.store.queue;
    this.#source = source;
    this.#store = source.store;
    this.#columns = columns;
  }

  run(visit: Visit): void {
    const { members } = this.#source;
    const { listeners } = this.#store.changes;
    members.compact();
    members.rowLocks++;
    openLoops.push(this);
    try {
      const { rows, end } = members;
      let plans: Plans | undefined;
      for (let row = 0; row < end; row++) {
        const entity = rows[row];
        if (entity === undefined) continue;
        const archetype = archetypeOf(entity);
        if (plans?.archetype !== archetype || plans.version !== listeners.version) {
          plans = this.#plansFor(archetype);
        }
        this.#visit(visit, entity, row, plans);
      }
    } finally {
      openLoops.pop();
      members.rowLocks--;
      // A guard that threw has ended the last visit early.
      runAfterCallback(this);
    }
  }

  captureOf(entity: Entity, kind: Kind, target: Entity | undefined): Edit | undefined {
    for (let i = 0; i < this.#captureCount; i++) {
      const capture = this.#captures[i];
      if (capture.entity === entity && capture.kind === kind && capture.target === target)
        return capture;
    }
    return undefined;
  }

  #visit(visit: Visit, entity: Entity, row: number, plans: Plans): void {
    const { changes } = this.#store;
    this.#capture(entity, row, plans.byValue);
    const { step } = changes;
    try {
      const result = visitRow(visit, entity, this.#columns, row);
      if (typeof result === 'object' && result !== null) this.#checkResult(result, row);
    } finally {
      // A callback that made no step of its own has left the entity in its archetype.
      const isUndisturbed = changes.step === step && changes.listeners.version === plans.version;
      if (plans.isDirect && isUndisturbed && listenersOf(entity) === undefined)
        this.#announceDirectly();
      else this.#announce();
    }
    if (this.afterCallback.length > 0) runAfterCallback(this);
  }

  #capture(entity: Entity, row: number, plans: readonly Plan[]): void {
    this.epoch = this.queue.epoch;
    for (let i = 0; i < plans.length; i++) {
      const plan = plans[i];
      const { kind, column } = plan;
      if (plan.listeners.length === 0 && !hasEntityListener(entity, kind)) continue;
      const value = column.rows[row];
      if (value === undefined) continue;
      const target = kind.targetOn(entity, column.type);
      // Two terms can give one component, such as a class and its base class.
      if (i > 0 && this.captureOf(entity, kind, target)) continue;
      if (this.#captureCount === this.#captures.length) this.#captures.push(new Capture());
      const capture = this.#captures[this.#captureCount++];
      capture.plan = plan;
      capture.begin(entity, kind, value, target);
      capture.captureAll();
    }
  }

  /** The common case of `#announce`, which needs no look-ups. */
  #announceDirectly(): void {
    const { queue } = this;
    const count = this.#captureCount;
    this.#captureCount = 0;
    for (let i = 0; i < count; i++) {
      const capture = this.#captures[i];
      capture.keepChangedFields();
      if (!capture.isEmpty) {
        const { kind, listeners } = capture.plan;
        for (let j = 0; j < listeners.length; j++) sendEdit(listeners[j], capture, queue);
        queue.afterWrite(kind);
      }
      capture.end();
    }
    if (count > 0) this.#store.changes.publish();
  }

  #announce(): void {
    const store = this.#store;
    const captures = this.#captures;
    const count = this.#captureCount;
    if (count === 0) return;
    this.#captureCount = 0;
    for (let i = 0; i < count; i++) {
      const capture = captures[i];
      capture.keepChangedFields();
      if (capture.isEmpty) continue;
      const { entity, kind, value, target } = capture;
      capture.isAfterRemoval =
        archetypeOf(entity).store !== store || !hasComponentValue(entity, kind, value, target);
    }
    announceEdits(store, captures, count);
    for (let i = 0; i < count; i++) captures[i].end();
  }

  /** One result is enough to show a mistake, and the rest of the loop stays fast. */
  #checkResult(result: object, row: number): void {
    if (this.#isResultChecked) return;
    this.#isResultChecked = true;
    checkUpdateResult(
      result,
      this.#columns.map((column) => column.rows[row]),
    );
  }

  #plansFor(archetype: Archetype): Plans {
    const { changes, guards } = this.#store;
    const { version } = changes.listeners;
    const known = this.#plansByArchetype.get(archetype);
    if (known?.version === version) return known;
    const byValue: Plan[] = [];
    for (const column of this.#columns) {
      const slot = archetype.slotOf(definedKind(column.type)?.type ?? column.type);
      if (slot < 0) continue;
      const kind = archetype.kinds[slot];
      const { kindListeners, hasMemberListeners } = changes.listeners.audienceOf(kind);
      const listeners = hasMemberListeners
        ? [...kindListeners, ...changes.listeners.memberListenersOf(archetype, kind)]
        : kindListeners;
      byValue.push({ column, kind, listeners });
    }
    const isDirect =
      openLoops.length === 1 && byValue.every(({ kind }) => guards.of(kind).length === 0);
    const plans = { archetype, version, byValue, isDirect };
    this.#plansByArchetype.set(archetype, plans);
    return plans;
  }
}
