import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import type { IssueFields } from '../../../server/api';
import { ActivatedRoute, Router } from '@angular/router';
import { Editor } from '../data/editor';
import { IssueForm } from './issue-form';
import { Panel } from './panel';

@Component({
  selector: 'app-new-issue',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [IssueForm, Panel],
  template: `
    <app-panel heading="New issue">
      <app-issue-form action="Create" [issue]="blank" (saved)="create($event)" />
    </app-panel>
  `,
})
export class NewIssue {
  private readonly editor = inject(Editor);
  private readonly route = inject(ActivatedRoute);
  private readonly router = inject(Router);
  protected readonly blank: IssueFields = {
    title: '',
    description: '',
    status: 'todo',
    priority: 3,
    points: 1,
  };

  protected create(fields: Partial<IssueFields>): void {
    const id = this.editor.create({ ...this.blank, ...fields });
    void this.router.navigate(['..', id], { relativeTo: this.route, replaceUrl: true });
  }
}
