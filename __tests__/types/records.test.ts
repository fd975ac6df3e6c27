import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { component, createIndex, World, type UniqueIndex } from 'rx-world';
import { compileOnly } from './fixtures';

interface IssueDto {
  id: number;
  status: 'open' | 'closed';
  title?: string;
  assignee: number | null;
}
const Issue = component<IssueDto>('Issue');
const dto: IssueDto = { id: 1, status: 'open', assignee: null };

test('a component without defaults needs every required field', () => {
  const world = new World();
  const entity = world.spawn(Issue(dto));
  expectTypeOf(entity.require(Issue)).toEqualTypeOf<IssueDto>();
  world.query(Issue).each((_, issue) => expectTypeOf(issue).toEqualTypeOf<IssueDto>());
  compileOnly(() => {
    // @ts-expect-error The definition has no defaults.
    world.spawn(Issue);
    // @ts-expect-error The definition has no defaults.
    entity.add(Issue);
    // @ts-expect-error Required fields are missing.
    Issue({ id: 1 });
  });
  expect(world.size).toBe(1);
});

test('a misspelt field in an upsert is an error only for a component without defaults', () => {
  const world = new World();
  const issues = createIndex(world, Issue, (issue) => issue.id, { unique: true });
  const general: UniqueIndex<number, IssueDto> = issues;
  issues.upsertMany([dto], { with: (record) => (record.status.length > 0 ? [] : []) });
  issues.upsert({ id: 1, status: 'closed' });
  issues.upsertMany([
    { id: 1, status: 'closed' },
    { id: 2, title: 'b' },
  ]);
  compileOnly(() => {
    // @ts-expect-error The field is misspelt.
    issues.upsert({ id: 1, titel: 'a' });
    // @ts-expect-error The field is misspelt.
    issues.upsertMany([dto].map(({ id }) => ({ id, titel: 'a' })));
    // @ts-expect-error The field is misspelt.
    issues.replaceAll([{ id: 1, titel: 'a' }], { create: () => dto });
    const Todo = component('Todo', { id: 0 });
    createIndex(world, Todo, (todo) => todo.id, { unique: true }).upsert({ id: 1, extra: true });
  });
  expect(general.size).toBe(2);
});

test('a union of interfaces takes the fields of each member', () => {
  type ShapeDto =
    { id: number; kind: 'circle'; radius: number } | { id: number; kind: 'square'; side: number };
  const Shape = component<ShapeDto>('Shape');
  const shapes = createIndex(new World(), Shape, (shape) => shape.id, { unique: true });
  const page: ShapeDto[] = [{ id: 1, kind: 'circle', radius: 2 }];
  shapes.upsertMany(page);
  shapes.upsert({ id: 2, kind: 'square', side: 1 });
  // @ts-expect-error No member has the field.
  compileOnly(() => shapes.upsert({ id: 2, sied: 1 }));
  expect(shapes.size).toBe(2);
});
