import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { rxResource } from '@angular/core/rxjs-interop';
import { Editor } from '../data/editor';
import { IssueStore } from '../data/issue-store';
import { Issue } from '../data/model';
import { Notices } from '../data/notices';
import { TrackerApi } from '../data/tracker-api';

@Component({
  selector: 'app-toolbar',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: {
    '(document:keydown.control.z)': 'undoByKey($event)',
    '(document:keydown.meta.z)': 'undoByKey($event)',
  },
  template: `
    <label class="switch">
      <input
        #toggle
        type="checkbox"
        role="switch"
        [checked]="flaky.hasValue() && flaky.value().enabled"
        [disabled]="flaky.isLoading()"
        (change)="setFlaky(toggle.checked)"
      />
      Slow and flaky server
    </label>
    <button
      aria-keyshortcuts="Control+Z Meta+Z"
      [attr.title]="editor.lastChange()?.label"
      [attr.aria-disabled]="!editor.lastChange()"
      (click)="editor.undo()"
    >
      Undo
    </button>
    <button [disabled]="!store.isLoaded()" (click)="export()">Export</button>
  `,
})
export class Toolbar {
  private readonly api = inject(TrackerApi);
  private readonly notices = inject(Notices);
  protected readonly editor = inject(Editor);
  protected readonly store = inject(IssueStore);
  protected readonly flaky = rxResource({ stream: () => this.api.flaky() });

  protected setFlaky(enabled: boolean): void {
    this.flaky.set({ enabled });
    this.api.setFlaky({ enabled }).subscribe({
      error: (error) => {
        this.flaky.set({ enabled: !enabled });
        this.notices.showFailure('switch the server', error);
      },
    });
  }

  protected undoByKey(event: Event): void {
    // A text field has an undo of its own.
    if ((event.target as Element).matches(':read-write')) return;
    event.preventDefault();
    this.editor.undo();
  }

  protected export(): void {
    const issues = [...this.store.issues].map((entity) => entity.require(Issue));
    const json = JSON.stringify(issues.sort((a, b) => a.id - b.id));
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
    link.download = 'issues.json';
    link.click();
    URL.revokeObjectURL(link.href);
  }
}
