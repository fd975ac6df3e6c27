import { Edit } from '../changes/edit';
import { openLoops, runAfterCallback, type OpenLoop } from '../changes/open-loops';
import type { Kind } from '../component/kind';
import { definedKind, targetOf } from '../component/type-keys';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import type { Archetype } from '../storage/archetype';
import { archetypeOf } from '../storage/entity-data';
import type { Column } from '../storage/member-list';
import { announceEdits, hasComponentValue } from '../write/fields';
import { checkUpdateResult } from './callback-results';
import { visitRow, type Visit } from './iterate';
import type { QuerySource } from './source';

/**
 * One call of `query.update`. It captures the observed components of a member, lets the callback
 * write to them, and announces those that differ.
 */
export class UpdateLoop implements OpenLoop {
  readonly queue: DeliveryQueue;
  readonly afterCallback: (() => void)[] = [];
  epoch = 0;
  readonly #source: QuerySource;
  readonly #columns: readonly Column[];
  /** The first `#captureCount` of these belong to the member that is being visited. */
  readonly #captures: Edit[] = [];
  #captureCount = 0;
  /** The archetype of the last member, and by column its kinds. */
  #archetype: Archetype | undefined;
  readonly #kinds: (Kind | undefined)[] = [];
  #hasTargets = false;
  #isResultChecked = false;

  constructor(source: QuerySource, columns: readonly Column[]) {
    this.queue = source.store.queue;
    this.#source = source;
    this.#columns = columns;
  }

  run(visit: Visit): void {
    const { members } = this.#source;
    members.compact();
    members.rowLocks++;
    openLoops.push(this);
    try {
      const { rows, end } = members;
      for (let row = 0; row < end; row++) {
        const entity = rows[row];
        if (entity !== undefined) this.#visit(visit, entity, row);
      }
    } finally {
      openLoops.pop();
      // A guard that threw has ended the last visit early.
      runAfterCallback(this);
      members.rowLocks--;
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

  #visit(visit: Visit, entity: Entity, row: number): void {
    const { changes } = this.#source.store;
    this.#capture(entity, row);
    const { step } = changes;
    try {
      const result = visitRow(visit, entity, this.#columns, row);
      if (typeof result === 'object' && result !== null && !this.#isResultChecked) {
        // One result is enough to show a mistake, and the rest of the loop stays fast.
        this.#isResultChecked = true;
        checkUpdateResult(
          result,
          this.#columns.map((column) => column.rows[row]),
        );
      }
    } finally {
      if (this.#captureCount > 0) this.#announce(changes.step !== step);
    }
  }

  #capture(entity: Entity, row: number): void {
    const { changes } = this.#source.store;
    const archetype = archetypeOf(entity);
    if (archetype !== this.#archetype) this.#findKinds(archetype);
    const columns = this.#columns;
    this.epoch = this.queue.epoch;
    for (let i = 0; i < columns.length; i++) {
      const kind = this.#kinds[i];
      if (kind === undefined || !changes.isObserved(entity, kind)) continue;
      const { type, rows } = columns[i];
      const value = rows[row];
      if (value === undefined) continue;
      const target = this.#hasTargets ? kind.targetOn(entity, type) : undefined;
      // Two terms can give one component, such as a class and its base class.
      if (i > 0 && this.captureOf(entity, kind, target)) continue;
      if (this.#captureCount === this.#captures.length) this.#captures.push(new Edit());
      const capture = this.#captures[this.#captureCount++];
      capture.begin(entity, kind, value, target);
      capture.captureAll();
    }
  }

  #findKinds(archetype: Archetype): void {
    this.#archetype = archetype;
    this.#hasTargets = false;
    for (let i = 0; i < this.#columns.length; i++) {
      const { type } = this.#columns[i];
      const slot = archetype.slotOf(targetOf(type) ? definedKind(type)!.type : type);
      const kind = slot < 0 ? undefined : archetype.kinds[slot];
      this.#kinds[i] = kind;
      if (kind?.hasTargets()) this.#hasTargets = true;
    }
  }

  /** A callback that made no step of its own cannot have removed a component. */
  #announce(mayHaveRemoved: boolean): void {
    const { store } = this.#source;
    const captures = this.#captures;
    const count = this.#captureCount;
    this.#captureCount = 0;
    for (let i = 0; i < count; i++) {
      const capture = captures[i];
      capture.keepChangedFields();
      if (!mayHaveRemoved) continue;
      const { entity, kind, value, target } = capture;
      capture.isAfterRemoval =
        archetypeOf(entity).store !== store || !hasComponentValue(entity, kind, value, target);
    }
    announceEdits(store, captures, count);
    for (let i = 0; i < count; i++) captures[i].end();
    if (this.afterCallback.length > 0) runAfterCallback(this);
  }
}
