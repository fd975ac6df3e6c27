import { expect, test } from '@jest/globals';
import { component, World } from 'rx-world';
import { createHistory } from 'rx-world/persist';
import { optimistic } from 'rx-world/sync';

const Issue = component<{ status: string }>('Issue');
const Label = component<{ text: string }>('Label');

/** A subscriber of a state stream copies the issue's status into a label. */
function setUp() {
  const world = new World();
  const issue = world.spawn(Issue({ status: 'open' }));
  const label = world.spawn(Label({ text: '' }));
  issue.component$(Issue).subscribe((value) => label.set(Label, { text: value!.status }));
  const pending = optimistic(world, () => issue.set(Issue, { status: 'done' }));
  return { issue, label, pending, history: createHistory(world) };
}

test('what a subscriber writes in answer to a reject is no undo step', () => {
  const { label, pending, history } = setUp();
  pending.reject();
  expect(label.require(Label).text).toBe('open');
  expect(history.canUndo).toBe(false);
});

test('a confirmed change is an undo step, but what a subscriber writes in answer to the reply is not', () => {
  const { issue, label, pending, history } = setUp();
  pending.confirm(() => issue.set(Issue, { status: 'closed' }));
  expect(label.require(Label).text).toBe('closed');
  expect(history.canUndo).toBe(true);
  history.undo();
  expect(label.require(Label).text).toBe('closed');
});
