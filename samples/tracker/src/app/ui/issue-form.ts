import { ChangeDetectionStrategy, Component, effect, inject, input, output } from '@angular/core';
import {
  NonNullableFormBuilder,
  ReactiveFormsModule,
  Validators,
  type AbstractControl,
} from '@angular/forms';
import { injectView, injectWorld } from 'rx-world/angular';
import {
  limits,
  priorities,
  statuses,
  type IssueFields,
  type Priority,
  type Status,
} from '../../../server/api';
import { priorityNames, statusNames, User } from '../data/model';

const { required, pattern, max } = Validators;

@Component({
  selector: 'app-issue-form',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [ReactiveFormsModule],
  templateUrl: './issue-form.html',
})
export class IssueForm {
  readonly issue = input.required<IssueFields>();
  readonly action = input.required<string>();
  /** The fields that the user has edited. */
  readonly saved = output<Partial<IssueFields>>();

  protected readonly limits = limits;
  protected readonly priorities = priorities;
  protected readonly priorityNames = priorityNames;
  protected readonly statuses = statuses;
  protected readonly statusNames = statusNames;
  protected readonly users = injectView(injectWorld().query(User), {
    select: (_read, _entity, user) => user,
    sortBy: (_entity, user) => user.name,
  }).rows;
  protected readonly form = inject(NonNullableFormBuilder).group({
    title: ['', [required, pattern(/\S/)]],
    description: '',
    status: 'todo' as Status,
    priority: 3 as Priority,
    points: [0, [required, pattern(/^\d+$/), max(limits.points)]],
    assigneeId: null as number | null,
  });
  private readonly controls = Object.entries<AbstractControl>(this.form.controls);

  constructor() {
    // A change from elsewhere updates only the fields that the user has not edited.
    effect(() => {
      const issue = this.issue();
      for (const [name, control] of this.controls) {
        if (control.pristine) control.setValue(issue[name as keyof IssueFields] ?? null);
      }
    });
  }

  protected submit(): void {
    this.form.markAllAsTouched();
    if (this.form.invalid) return;
    const { title } = this.form.controls;
    title.setValue(title.value.trim());
    const edits = this.controls
      .filter(([, control]) => control.dirty)
      .map(([name, control]) => [name, control.value ?? undefined]);
    this.form.markAsPristine();
    this.saved.emit(Object.fromEntries(edits));
  }
}
