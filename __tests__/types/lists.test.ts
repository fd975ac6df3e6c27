import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { component, createIndex, createList, World, type Entity } from 'rx-world';
import type { Observable } from 'rxjs';
import { compileOnly } from './fixtures';

interface IssueDto {
  id: number;
  title: string;
}
const Issue = component<IssueDto>('Issue');

test("a list takes records of its index's component, and formerKey is a key of the index", () => {
  const world = new World();
  const byId = createIndex(world, Issue, (issue) => issue.id, { unique: true });
  const list = createList(byId);
  const strictList = createList(byId, { with: (_record: IssueDto) => [] });
  list.replace([{ id: 1, title: 'a' }]);
  expectTypeOf(list.entities$).toEqualTypeOf<Observable<readonly Entity[]>>();
  compileOnly(() => {
    // @ts-expect-error The field is misspelt.
    list.replace([{ id: 1, titel: 'a' }]);
    // @ts-expect-error The field has another type.
    list.append([{ id: '1' }]);
    // @ts-expect-error The callback needs whole records.
    strictList.replace([{ id: 1 }]);
    // @ts-expect-error The index is not unique.
    createList(createIndex(world, Issue, (issue) => issue.title));
    // @ts-expect-error The key is a number.
    byId.upsert({ id: 2 }, { formerKey: 'draft' });
    // @ts-expect-error Only upsert takes a former key.
    byId.upsertMany([{ id: 2 }], { formerKey: 1 });
  });
  expect(list.entities).toHaveLength(1);
});
