import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { injectView, injectWorld } from 'rx-world/angular';
import { Dispatcher } from '../fleet/dispatcher';
import { AssignedTo, distance, Job, Vehicle } from '../fleet/model';
import { JobCard, type JobRow } from './job-card';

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
    <div #list class="scroll" role="group" aria-label="Jobs" tabindex="-1">
      @for (job of jobs(); track job.entity) {
        <app-job-card [job]="job" (completed)="list.focus()" />
      } @empty {
        <p class="empty">All jobs are done.</p>
      }
    </div>
  `,
})
export class JobList {
  private readonly dispatcher = inject(Dispatcher);
  protected readonly jobs = injectView(injectWorld().query(Job), {
    // A join: the row follows the job, its link, and the vehicle at the end of the link.
    select: (read, entity, job): JobRow => {
      const vehicle = read.optional(read.target(entity, AssignedTo), Vehicle);
      return {
        ...job,
        entity,
        vehicleId: vehicle?.id,
        driver: vehicle?.driver,
        blocksAway: vehicle && distance(vehicle, job),
      };
    },
    // Sorted, so that a job which undo brings back takes its old place.
    sortBy: (_entity, row) => -row.number,
  }).rows;

  protected add(title: HTMLInputElement): void {
    if (title.value.trim()) this.dispatcher.addJob(title.value.trim());
    title.value = '';
  }
}
