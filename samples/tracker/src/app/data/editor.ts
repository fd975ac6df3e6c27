import { LiveAnnouncer } from '@angular/cdk/a11y';
import { computed, inject, Injectable, signal } from '@angular/core';
import type { IssueFields } from '../../../server/api';
import { Changes, type Change } from './changes';
import { temporaryId } from './model';
import { Notices } from './notices';

/**
 * Makes the user's changes, and reports those that fail. An undo is one more optimistic change,
 * because the server can refuse it too.
 */
@Injectable({ providedIn: 'root' })
export class Editor {
  private readonly announcer = inject(LiveAnnouncer);
  private readonly changes = inject(Changes);
  private readonly notices = inject(Notices);
  private readonly undoStack = signal<readonly Change[]>([]);

  readonly lastChange = computed(() => this.undoStack().at(-1));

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
    this.forget(change);
    const inverse = change.inverse();
    if (!inverse) return this.notices.show(`Cannot undo: ${change.label}. It has changed since.`);
    void this.announcer.announce(`Undoing: ${change.label}`);
    inverse.request$.subscribe({
      error: (error) => {
        this.remember(change);
        this.notices.showFailure(`undo: ${change.label}`, error);
      },
    });
  }

  private run(build: () => Change | undefined): void {
    const change = build();
    if (!change) return;
    this.remember(change);
    change.request$.subscribe({
      error: (error) => {
        this.forget(change);
        this.notices.showFailure(change.label, error, () => this.run(build));
      },
    });
  }

  private remember(change: Change): void {
    this.undoStack.update((stack) => [...stack, change]);
  }

  private forget(change: Change): void {
    this.undoStack.update((stack) => stack.filter((other) => other !== change));
  }
}
