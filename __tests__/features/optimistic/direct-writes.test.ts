import { expect, test } from '@jest/globals';
import { packed, World } from 'rx-world';
import { createHistory } from 'rx-world/persist';
import { applyRemote, optimistic } from 'rx-world/sync';
import { Issue, openTracker } from './tracker';

function openPendingStatus() {
  const tracker = openTracker();
  const { world, issue } = tracker;
  const history = createHistory(world);
  const pending = optimistic(world, () => issue.set(Issue, { status: 'done' }));
  return { ...tracker, history, pending };
}

test('the undo step of a direct write leaves out the pending fields', () => {
  const { issue, shown, history, pending } = openPendingStatus();
  issue.require(Issue).title = 'Drip';
  issue.changed(Issue);
  history.undo();
  pending.reject();
  history.redo();
  expect(shown).toEqual(['Leak done', 'Drip done', 'Leak done', 'Leak todo', 'Drip todo']);
});

test('announcing a component in which only pending fields differ makes no step', () => {
  const { issue, history, pending } = openPendingStatus();
  issue.changed(Issue);
  pending.reject();
  issue.changed(Issue);
  expect(history.canUndo).toBe(false);
  expect(issue.require(Issue).status).toBe('todo');
});

test('a direct write to a covered field outlasts a push and a reject, and is undone to the base', () => {
  const { world, issue, shown, history, pending } = openPendingStatus();
  issue.require(Issue).status = 'doing';
  issue.changed(Issue);
  applyRemote(world, () => issue.set(Issue, { title: 'Drip' }));
  pending.reject();
  history.undo();
  expect(shown).toEqual(['Leak done', 'Leak doing', 'Drip doing', 'Drip todo']);
});

test('announcing a component does not take a field from a change that is passed over', () => {
  const { world, byId, issue } = openTracker();
  optimistic(world, () => issue.set(Issue, { id: 2, status: 'done' }));
  const holder = applyRemote(world, () => byId.upsert({ id: 2 }));
  issue.changed(Issue);
  applyRemote(world, () => holder.destroy());
  expect(issue.get(Issue)).toEqual({ id: 2, title: 'Leak', status: 'done' });
});

test('what a callback of update has written to a covered field outlasts a reject in that callback', () => {
  const { world, issue, shown, history, pending } = openPendingStatus();
  world.query(Issue).update((_entity, value) => {
    value.status = 'doing';
    pending.reject();
  });
  expect(issue.require(Issue).status).toBe('doing');
  history.undo();
  expect(shown).toEqual(['Leak done', 'Leak doing', 'Leak todo']);
});

test('a reject in a callback of update keeps the packed fields that were written, and no others', () => {
  const Position = packed('Position', { x: 'f64', y: 'f64' });
  const world = new World();
  const entity = world.spawn(Position);
  const pending = optimistic(world, () => entity.set(Position, { x: 1, y: 1 }));
  world.query(Position).update((_entity, position) => {
    position.x = 2;
    pending.reject();
  });
  const { x, y } = entity.require(Position);
  expect([x, y]).toEqual([2, 0]);
});
