import { start } from './support';
import { ChangeDetectionStrategy, Component, linkedSignal } from '@angular/core';
import { form, FormField } from '@angular/forms/signals';
import { expect, test } from '@jest/globals';
import { component, createIndex } from 'rx-world';
import { injectWorld, provideWorld, snapshotSignal } from 'rx-world/angular';

const Issue = component<{ id: number; title: string }>('Issue');

test('a signal form on a snapshot shows a server push, and edits a draft of its own', async () => {
  @Component({
    selector: 'app-root',
    changeDetection: ChangeDetectionStrategy.OnPush,
    imports: [FormField],
    template: '<input [formField]="fields.title" />',
  })
  class Screen {
    readonly byId = createIndex(injectWorld(), Issue, ({ id }) => id, { unique: true });
    readonly entity = this.byId.upsert({ id: 1, title: 'old' });
    readonly issue = snapshotSignal(this.entity, Issue);
    readonly draft = linkedSignal(() => this.issue()!);
    readonly fields = form(this.draft);
  }
  const page = await start(provideWorld());
  const { byId, draft, issue } = page.show(Screen);
  await page.text();
  const input = page.document.querySelector('input')!;
  expect(input.value).toBe('old');
  byId.upsert({ id: 1, title: 'new' });
  await page.text();
  expect(input.value).toBe('new');
  input.value = 'typed';
  input.dispatchEvent(new page.document.defaultView!.Event('input'));
  expect([draft().title, issue()!.title]).toEqual(['typed', 'new']);
});
