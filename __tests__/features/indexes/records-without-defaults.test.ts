import { expect, test } from '@jest/globals';
import { cloneEntity, component, createIndex, prefab, World } from 'rx-world';
import { createHistory, createRegistry, load, save } from 'rx-world/persist';
import { warningsOf } from '../../helpers';

interface IssueDto {
  id: number;
  title?: string;
  assignee: number | null;
  labels: string[];
}
const Issue = component<IssueDto>('Issue');
const dto = (id: number): IssueDto => ({ id, assignee: null, labels: ['bug'] });
const indexIssues = (world: World) =>
  createIndex(world, Issue, (issue) => issue.id, { unique: true });

test('adding the bare definition throws and adds nothing', () => {
  const world = new World();
  expect(() => world.spawn(Issue as object)).toThrow(/Issue.*no defaults/);
  expect(world.size).toBe(0);
});

test('defaults that are undefined are still refused', () => {
  expect(() => component('Broken', undefined as unknown as object)).toThrow(/defaults/);
});

test('records of differing fields are saved and loaded without warnings', () => {
  const records = [
    dto(1),
    { ...dto(2), title: 'Two', assignee: 4 },
    { ...dto(3), title: undefined },
  ];
  const world = new World();
  for (const record of records) world.spawn(Issue(record));
  const registry = createRegistry({ Issue });
  const warnings = warningsOf(() => {
    const loaded = load(new World(), registry, save(world, registry));
    expect(loaded.map((entity) => entity.require(Issue))).toStrictEqual(records);
  });
  expect(warnings).toEqual([]);
});

test('clones and instances of a prefab have their own fields', () => {
  const world = new World();
  const original = world.spawn(Issue(dto(1)));
  const Template = prefab(Issue(dto(1)));
  cloneEntity(original).require(Issue).labels.push('copy');
  Template.spawn(world).require(Issue).labels.push('instance');
  expect(original.require(Issue)).toEqual(dto(1));
  expect(Template.spawn(world).require(Issue)).toEqual(dto(1));
});

test('an undo takes back an optional field that an upsert added', () => {
  const world = new World();
  const issues = indexIssues(world);
  const entity = issues.upsert(dto(1));
  const history = createHistory(world);
  issues.upsert({ id: 1, title: 'One' });
  history.undo();
  expect(entity.require(Issue)).toStrictEqual(dto(1));
});

test('an upsert shares nothing with its record', () => {
  const issues = indexIssues(new World());
  const flat = { id: 1, title: 'One' };
  const nested = dto(2);
  const [first, second] = issues.upsertMany([flat, nested]);
  flat.title = 'Changed';
  nested.labels.push('changed');
  expect([first.require(Issue).title, second.require(Issue).labels]).toEqual(['One', ['bug']]);
});

test('an upsert that another unique index refuses changes no field', () => {
  const world = new World();
  const issues = indexIssues(world);
  createIndex(world, Issue, (issue) => issue.title, { unique: true });
  const [, second] = issues.upsertMany([{ ...dto(1), title: 'One' }, dto(2)]);
  expect(() => issues.upsert({ id: 2, assignee: 5, title: 'One' })).toThrow(/has that key/);
  expect(second.require(Issue)).toStrictEqual(dto(2));
});
