import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createList, tag, type Entity } from 'rx-world';
import { transaction } from 'rx-world/persist';
import { optimistic } from 'rx-world/sync';
import { record } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { Issue, setUp, type IssueDto } from './issues';

type Command =
  | { op: 'replace' | 'append'; list: number; records: IssueDto[] }
  | { op: 'upsert'; record: IssueDto; formerKey: number | undefined }
  | { op: 'destroy' | 'bringBack'; pick: number }
  | { op: 'commit' | 'fail'; commands: Command[] };

const LIST_COUNT = 3;
const id = fc.nat(6);
const issue = fc.record(
  { id, title: fc.constantFrom('a', 'b') },
  { requiredKeys: ['id'], noNullPrototype: true },
);
const { command } = fc.letrec<{ command: Command }>((tie) => ({
  command: fc.oneof(
    { maxDepth: 2 },
    {
      weight: 4,
      arbitrary: fc.record({
        op: fc.constantFrom('replace', 'append'),
        list: fc.nat(LIST_COUNT - 1),
        records: fc.uniqueArray(issue, { selector: (dto) => dto.id, maxLength: 4 }),
      }),
    },
    {
      weight: 2,
      arbitrary: fc.record({
        op: fc.constant('upsert'),
        record: issue,
        formerKey: fc.option(id, { nil: undefined }),
      }),
    },
    {
      weight: 2,
      arbitrary: fc.record({ op: fc.constantFrom('destroy', 'bringBack'), pick: fc.nat() }),
    },
    {
      weight: 2,
      arbitrary: fc.record({
        op: fc.constantFrom('commit', 'fail'),
        commands: fc.array(tie('command'), { maxLength: 4 }),
      }),
    },
  ),
}));

interface Row {
  record: IssueDto;
  isAlive: boolean;
  leavesWithLists: boolean;
}

/** The naive model. An entity is its position in `rows`, and a rollback is a copy of the whole. */
class Model {
  rows: Row[] = [];
  lists: number[][] = Array.from({ length: LIST_COUNT }, () => []);

  find(key: number | undefined): number {
    return this.rows.findIndex((row) => row.isAlive && row.record.id === key);
  }

  append(list: number, records: readonly IssueDto[]): void {
    for (const record of records) {
      if (this.find(record.id) < 0)
        this.rows.push({ record, isAlive: true, leavesWithLists: true });
      const position = this.find(record.id);
      this.rows[position].record = record;
      if (!this.lists[list].includes(position)) this.lists[list].push(position);
    }
  }

  replace(list: number, records: readonly IssueDto[]): void {
    const before = this.lists[list];
    this.lists[list] = [];
    this.append(list, records);
    for (const position of before) {
      const isHeld = this.lists.flat().includes(position);
      if (!isHeld && this.rows[position].leavesWithLists) this.rows[position].isAlive = false;
    }
  }

  upsert(record: IssueDto, formerKey: number | undefined): void {
    const twin = this.find(record.id);
    const original = this.find(formerKey) < 0 ? twin : this.find(formerKey);
    if (original < 0) {
      this.rows.push({ record, isAlive: true, leavesWithLists: false });
      return;
    }
    const row = this.rows[original];
    row.record = { ...row.record, ...this.rows[twin]?.record, ...record };
    if (twin < 0 || twin === original) return;
    this.rows[twin].isAlive = false;
    row.leavesWithLists &&= this.rows[twin].leavesWithLists;
    this.lists = this.lists.map((list) => [
      ...new Set(list.map((position) => (position === twin ? original : position))),
    ]);
  }

  shown(list: number): number[] {
    return this.lists[list].filter((position) => this.rows[position].isAlive);
  }
}

function check(commands: readonly Command[], hasPendingChange: boolean): void {
  const { world, byId } = setUp();
  // A pending change makes each write of a list go through the base.
  if (hasPendingChange) optimistic(world, () => world.spawn(tag('Draft')));
  const model = new Model();
  const lists = model.lists.map(() => createList(byId));
  /** The real entity of each of the model's rows. */
  const entities: Entity[] = [];
  const logs = lists.map((list) => record(list.entities$));
  const positionsOf = (found: unknown): number[] =>
    (found as Entity[]).map((entity) => entities.indexOf(entity));

  function run(step: Command): void {
    if ('commands' in step) {
      const work = (): void => step.commands.forEach(run);
      if (step.op === 'commit') return transaction(world, work);
      const before = structuredClone({ ...model });
      failAfter(world, work);
      Object.assign(model, before);
      entities.length = model.rows.length;
    } else if ('records' in step) {
      lists[step.list][step.op](step.records);
      model[step.op](step.list, step.records);
    } else if (step.op === 'upsert') {
      byId.upsert(step.record, { formerKey: step.formerKey });
      model.upsert(step.record, step.formerKey);
    } else if (entities.length > 0) {
      const position = step.pick % entities.length;
      const row = model.rows[position];
      if (step.op === 'bringBack' && model.find(row.record.id) >= 0) return;
      row.isAlive = step.op === 'bringBack';
      if (row.isAlive) world.addEntity(entities[position]);
      else entities[position].destroy();
    }
    for (const row of model.rows.slice(entities.length)) entities.push(byId.get(row.record.id)!);
    expect(entities.map((entity) => entity.isAlive && entity.require(Issue))).toEqual(
      model.rows.map((row) => row.isAlive && row.record),
    );
    expect(byId.size).toBe(model.rows.filter((row) => row.isAlive).length);
    expect(lists.map((list) => positionsOf(list.entities))).toEqual(
      lists.map((_, list) => model.shown(list)),
    );
  }

  for (const log of logs) log.length = 0;
  for (const step of commands) {
    const before = lists.map((_, list) => model.shown(list).join());
    run(step);
    logs.forEach((log, list) => {
      const shown = model.shown(list);
      expect(log.splice(0).map(positionsOf)).toEqual(shown.join() === before[list] ? [] : [shown]);
    });
  }
}

test('lists agree with a naive model, and emit once for each net change', () => {
  const commands = fc.array(command, { maxLength: 25, size: 'max' });
  fc.assert(fc.property(commands, fc.boolean(), check), { seed: 1, numRuns: 200 });
});
