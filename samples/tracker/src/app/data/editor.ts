import { LiveAnnouncer } from '@angular/cdk/a11y';
import { computed, inject, Injectable, signal } from '@angular/core';
import type { IssueFields } from '../../../server/api';
import { Changes, type Change } from './changes';
import { temporaryId } from './model';
import { Notices } from './notices';

const UNDO_LIMIT = 100;

/**
 * Makes the user's changes, and reports those that fail. An undo is one more optimistic change,
 * because the server can refuse it too.
 */
@Injectable({ providedIn: 'root' })
export class Editor {
  private readonly announcer = inject(LiveAnnouncer);
  private readonly changes = inject(Changes);
  private readonly notices = inject(Notices);
  /** An undone change keeps its place, to which it returns if the undo fails. */
  private readonly steps = signal<readonly { change: Change; isUndone: boolean }[]>([]);

  readonly lastChange = computed(
    () =>
      this.steps()
        .filter((step) => !step.isUndone)
        .at(-1)?.change,
  );

  /** Returns the temporary id of the new issue. */
  create(fields: IssueFields): number {
    const id = temporaryId();
    this.run(() => this.changes.create(id, fields));
    return id;
  }

  edit(id: number, fields: Partial<IssueFields>): void {
    this.run(() => this.changes.edit(id, fields));
  }

  delete(id: number): void {
    this.run(() => this.changes.delete(id));
  }

  undo(): void {
    const change = this.lastChange();
    if (!change) return;
    this.mark(change, { isUndone: true });
    const inverse = change.inverse();
    if (!inverse) return this.notices.show(`Cannot undo: ${change.label}. It has changed since.`);
    void this.announcer.announce(`Undoing: ${change.label}`);
    inverse.request$.subscribe({
      error: (error) => {
        this.mark(change, { isUndone: false });
        this.notices.showFailure(`undo: ${change.label}`, error);
      },
    });
  }

  private run(build: () => Change | undefined): void {
    const change = build();
    if (!change) return;
    this.steps.update((steps) => [...steps, { change, isUndone: false }].slice(-UNDO_LIMIT));
    change.request$.subscribe({
      error: (error) => {
        this.steps.update((steps) => steps.filter((step) => step.change !== change));
        this.notices.showFailure(change.label, error, () => this.run(build));
      },
    });
  }

  private mark(change: Change, state: { isUndone: boolean }): void {
    this.steps.update((steps) =>
      steps.map((step) => (step.change === change ? { change, ...state } : step)),
    );
  }
}
