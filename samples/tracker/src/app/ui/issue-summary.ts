import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { RouterLink, RouterLinkActive } from '@angular/router';
import type { Entity } from 'rx-world';
import { snapshotSignal } from 'rx-world/angular';
import { IssueStore } from '../data/issue-store';
import { Issue, priorityNames, statusNames } from '../data/model';
import { pendingSignal } from './pending-signal';

/** A row of the list or a card of the board. A change to one issue renders its summary alone. */
@Component({
  selector: 'app-issue-summary',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [RouterLink, RouterLinkActive],
  host: { role: 'listitem', '[attr.data-id]': 'issue()?.id', '[attr.aria-busy]': 'isPending()' },
  template: `
    @if (issue(); as issue) {
      <span class="id">{{ issue.id < 0 ? 'New' : '#' + issue.id }}</span>
      <a
        draggable="false"
        [routerLink]="[issue.id]"
        routerLinkActive
        ariaCurrentWhenActive="page"
        >{{ issue.title }}</a
      >
      <span class="status" [class]="issue.status">{{ statusNames[issue.status] }}</span>
      <span class="priority" [class.urgent]="issue.priority === 1">{{
        priorityNames[issue.priority]
      }}</span>
      <span class="points">{{ issue.points }} pt</span>
      <span class="assignee">{{ assignee()?.name ?? 'Unassigned' }}</span>
    }
    <ng-content />
  `,
})
export class IssueSummary {
  readonly entity = input.required<Entity>();

  protected readonly issue = snapshotSignal(this.entity, Issue);
  protected readonly assignee = snapshotSignal(
    inject(IssueStore).usersById,
    () => this.issue()?.assigneeId,
  );
  protected readonly isPending = pendingSignal(this.entity);
  protected readonly priorityNames = priorityNames;
  protected readonly statusNames = statusNames;
}
