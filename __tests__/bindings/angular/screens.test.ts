import { start } from './support';
import { CdkTableModule } from '@angular/cdk/table';
import {
  ChangeDetectionStrategy,
  Component,
  ErrorHandler,
  Input,
  Pipe,
  type Type,
} from '@angular/core';
import { FormsModule } from '@angular/forms';
import { expect, test } from '@jest/globals';
import { component, createIndex } from 'rx-world';
import { injectView, injectWorld, provideWorld, snapshotSignal } from 'rx-world/angular';

interface IssueDto {
  id: number;
  title: string;
}

const Issue = component<IssueDto>('Issue');
const changeDetection = ChangeDetectionStrategy.OnPush;
const root = { selector: 'app-root', changeDetection };

// The CDK and ngModel look at these globals of a browser.
for (const name of ['window', 'navigator'] as const) {
  Object.defineProperty(globalThis, name, {
    configurable: true,
    get: () => globalThis.document?.defaultView?.[name],
  });
}

function injectIssues() {
  const byId = createIndex(injectWorld(), Issue, ({ id }) => id, { unique: true });
  byId.upsert({ id: 1, title: 'old' });
  return byId;
}

type Issues = ReturnType<typeof injectIssues>;

async function textsAroundPush(screen: Type<{ byId: Issues }>): Promise<string[]> {
  const page = await start(provideWorld());
  const { byId } = page.show(screen);
  const before = await page.text();
  byId.upsert({ id: 1, title: 'new' });
  return [before, await page.text()];
}

test('an OnPush child that is given a snapshot shows a server push', async () => {
  @Component({ selector: 'app-card', changeDetection, template: '{{ issue.title }}' })
  class Card {
    issue!: IssueDto;
  }
  Input()(Card.prototype, 'issue');

  @Component({ ...root, imports: [Card], template: '<app-card [issue]="issue()" />' })
  class Screen {
    readonly byId = injectIssues();
    readonly issue = snapshotSignal(this.byId, 1);
  }
  expect(await textsAroundPush(Screen)).toEqual(['old', 'new']);
});

test('a pure pipe that is given a snapshot shows a server push', async () => {
  @Pipe({ name: 'heading' })
  class Heading {
    transform({ id, title }: IssueDto): string {
      return `#${id} ${title}`;
    }
  }

  @Component({ ...root, imports: [Heading], template: '{{ issue() | heading }}' })
  class Screen {
    readonly byId = injectIssues();
    readonly issue = snapshotSignal(this.byId, 1);
  }
  expect(await textsAroundPush(Screen)).toEqual(['#1 old', '#1 new']);
});

test('a CDK table of the rows of a view shows a server push', async () => {
  @Component({
    ...root,
    imports: [CdkTableModule],
    template: `
      <table cdk-table [dataSource]="issues.rows()">
        <ng-container cdkColumnDef="title">
          <td cdk-cell *cdkCellDef="let issue">{{ issue.title }}</td>
        </ng-container>
        <tr cdk-row *cdkRowDef="let issue; columns: ['title']"></tr>
      </table>
    `,
  })
  class Screen {
    readonly byId = injectIssues();
    readonly issues = injectView(injectWorld().query(Issue), {
      select: (_read, _entity, issue) => issue,
    });
  }
  expect(await textsAroundPush(Screen)).toEqual(['old', 'new']);
});

test('typing into ngModel on a snapshot is an error, and leaves the world as it was', async () => {
  @Component({
    ...root,
    imports: [FormsModule],
    template: '@if (issue(); as issue) {<input [(ngModel)]="issue.title" />}',
  })
  class Screen {
    readonly byId = injectIssues();
    readonly issue = snapshotSignal(this.byId, 1);
  }
  const errors: string[] = [];
  const handleError = (error: unknown) => errors.push(String(error));
  const page = await start([provideWorld(), { provide: ErrorHandler, useValue: { handleError } }]);
  const { byId } = page.show(Screen);
  await page.text();
  const input = page.document.querySelector('input')!;
  input.value = 'typed';
  input.dispatchEvent(new page.document.defaultView!.Event('input'));
  expect(errors).toEqual([expect.stringContaining("read only property 'title'")]);
  expect(byId.get(1)!.require(Issue).title).toBe('old');
});
