import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { createView } from 'rx-world';
import { injectBag, injectWorld, viewSignal } from 'rx-world/angular';
import { Dispatcher } from '../fleet/dispatcher';
import { Job } from '../fleet/model';
import { JobCard } from './job-card';

@Component({
  selector: 'app-job-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [JobCard],
  template: `
    <h2>
      Jobs <small>{{ jobs().length }}</small>
    </h2>
    <form (submit)="$event.preventDefault(); add(title)">
      <input #title aria-label="New job" placeholder="New job" />
      <button>Add</button>
    </form>
    <div class="scroll">
      @for (job of jobs(); track job.id) {
        <app-job-card [entity]="job" />
      } @empty {
        <p class="empty">All jobs are done.</p>
      }
    </div>
  `,
})
export class JobList {
  private readonly dispatcher = inject(Dispatcher);
  // Sorted, so that a job which undo brings back takes its old place.
  private readonly view = createView(injectWorld().query(Job), {
    sortBy: (_entity, job) => -job.number,
  });
  protected readonly jobs = viewSignal(this.view);

  constructor() {
    injectBag().add(this.view);
  }

  protected add(title: HTMLInputElement): void {
    if (title.value.trim()) this.dispatcher.addJob(title.value.trim());
    title.value = '';
  }
}
