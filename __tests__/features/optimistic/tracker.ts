import { component, createIndex, World } from 'rx-world';
import { record, spawn } from '../../helpers';

export const Issue = component<{ id: number; title: string; status: string }>('Issue');

/** A world with one issue, and a log of what that issue shows. */
export function openTracker() {
  const world = new World();
  const byId = createIndex(world, Issue, ({ id }) => id, { unique: true });
  const issue = spawn(world, 'issue', Issue({ id: 1, title: 'Leak', status: 'todo' }));
  const shown = record(issue.component$(Issue), (value) => `${value?.title} ${value?.status}`);
  shown.length = 0;
  return { world, byId, issue, shown };
}
