import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  numberAttribute,
} from '@angular/core';
import { ActivatedRoute, Router } from '@angular/router';
import { derivedSignal, snapshotSignal } from 'rx-world/angular';
import { Editor } from '../data/editor';
import { IssueStore } from '../data/issue-store';
import { Issue } from '../data/model';
import { WriteQueue } from '../data/write-queue';
import { IssueForm } from './issue-form';
import { Panel } from './panel';
import { pendingSignal } from './pending-signal';

@Component({
  selector: 'app-issue-detail',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [IssueForm, Panel],
  template: `
    <app-panel #panel [heading]="heading()" [subject]="entity()">
      @if (issue(); as issue) {
        <!-- Each entity gets a form of its own, so a draft never moves to another issue. -->
        @for (shown of [entity()]; track shown?.id) {
          <app-issue-form action="Save" [issue]="issue" (saved)="editor.edit(issue.id, $event)">
            <span class="hint" role="status">{{ isPending() ? 'Saving…' : '' }}</span>
            <button type="button" class="danger" (click)="editor.delete(issue.id); panel.close()">
              Delete
            </button>
          </app-issue-form>
        }
      } @else {
        <p class="empty">This issue does not exist, or it was deleted.</p>
      }
    </app-panel>
  `,
})
export class IssueDetail {
  /** From the route. */
  readonly id = input.required({ transform: numberAttribute });

  private readonly queue = inject(WriteQueue);
  private readonly store = inject(IssueStore);
  private readonly currentId = computed(() => this.queue.currentId(this.id()));
  protected readonly editor = inject(Editor);
  protected readonly entity = derivedSignal((read) =>
    read.get(this.store.issuesById, this.currentId()),
  );
  protected readonly issue = snapshotSignal(this.entity, Issue);
  protected readonly isPending = pendingSignal(this.entity);
  protected readonly heading = computed(() =>
    this.currentId() > 0 ? `Issue #${this.currentId()}` : 'Issue',
  );

  constructor() {
    const route = inject(ActivatedRoute);
    const router = inject(Router);
    // A temporary id gives way to the server's, so that the address can be shared.
    effect(() => {
      if (Object.is(this.currentId(), this.id())) return;
      void router.navigate(['..', this.currentId()], { relativeTo: route, replaceUrl: true });
    });
  }
}
