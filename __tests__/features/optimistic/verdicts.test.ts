import { describe, expect, it } from '@jest/globals';
import { relation, tag } from 'rx-world';
import { createHistory, createRegistry, save } from 'rx-world/persist';
import { applyRemote, isPending, isPending$, optimistic } from 'rx-world/sync';
import { DONE, names, record, refusal, spawn, throwing, warningsOf, watch } from '../../helpers';
import { Issue, openTracker } from './tracker';

describe('a pending change', () => {
  it('covers its own fields, and lets a remote write show in the others', () => {
    const { world, byId, issue, shown } = openTracker();
    const pending = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    applyRemote(world, () => byId.upsert({ id: 1, title: 'Drip', status: 'doing' }));
    applyRemote(world, () => byId.upsert({ id: 1, status: 'review' }));
    pending.reject();
    expect(shown).toEqual(['Leak done', 'Drip done', 'Drip review']);
  });

  it('goes at once when it is rejected, while a later one on the same entity stays', () => {
    const { world, issue, shown } = openTracker();
    const first = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    optimistic(world, () => issue.set(Issue, { title: 'Drip' }));
    first.reject();
    expect(shown).toEqual(['Leak done', 'Drip done', 'Drip todo']);
  });

  it('does not cover a newer change that was confirmed first', () => {
    const { world, issue, shown } = openTracker();
    const older = optimistic(world, () => issue.set(Issue, { status: 'doing' }));
    const newer = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    newer.confirm();
    older.confirm();
    expect(shown).toEqual(['Leak doing', 'Leak done']);
  });

  it.each(['set', 'upsert'])('covers a field to which %s gave the value already shown', (how) => {
    const { world, byId, issue, shown } = openTracker();
    const first = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    const second = optimistic(world, () =>
      how === 'set' ? issue.set(Issue, { status: 'done' }) : byId.upsert({ id: 1, status: 'done' }),
    );
    first.reject();
    expect(shown).toEqual(['Leak done']);
    second.reject();
    expect(shown).toEqual(['Leak done', 'Leak todo']);
  });

  it.each(['set', 'upsert'])('does not take back an ordinary %s of the value it shows', (how) => {
    const { world, byId, issue, shown } = openTracker();
    const pending = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    if (how === 'set') issue.set(Issue, { status: 'done' });
    else byId.upsert({ id: 1, status: 'done' });
    pending.reject();
    expect(shown).toEqual(['Leak done']);
  });

  it('is hidden from the function of a remote write', () => {
    const { world, issue } = openTracker();
    optimistic(world, () => issue.set(Issue, { status: 'done' }));
    expect(applyRemote(world, () => issue.require(Issue).status)).toBe('todo');
  });

  it('gives back the same entity with its links when a removal is rejected', () => {
    const { world, byId, issue } = openTracker();
    const Blocks = relation('Blocks');
    const other = spawn(world, 'other', Blocks(issue));
    const events = watch(world.query(Issue));
    const pending = optimistic(world, () => issue.destroy());
    applyRemote(world, () => byId.upsert({ id: 1, title: 'Drip' }));
    expect(events).toEqual(['-issue']);
    pending.reject();
    expect(events).toEqual(['-issue', '+issue']);
    expect(issue.require(Issue).title).toBe('Drip');
    expect(other.has(Blocks(issue))).toBe(true);
  });

  it('leaves an entity in a query once, if a remote write spawns it and adds to it', () => {
    const { world } = openTracker();
    const issues = world.query(Issue);
    optimistic(world, () => spawn(world, 'mine', Issue({ id: 2, title: '', status: '' })));
    applyRemote(world, () =>
      spawn(world, 'theirs', Issue({ id: 3, title: '', status: '' })).add(tag('Seen')),
    );
    expect(names(issues)).toEqual(['issue', 'mine', 'theirs']);
  });

  it('is passed over once its key is taken', () => {
    const { world, byId } = openTracker();
    const pending = optimistic(world, () => byId.upsert({ id: 2, title: 'Mine', status: 'todo' }));
    applyRemote(world, () => spawn(world, 'theirs', Issue({ id: 2, title: 'Theirs', status: '' })));
    pending.confirm();
    expect(names(world.query(Issue))).toEqual(['issue', 'theirs']);
    expect(pending.result.isAlive).toBe(false);
  });

  it('is saved, and becomes an undo step, only when it is confirmed', () => {
    const { world, issue } = openTracker();
    const registry = createRegistry({ Issue });
    const history = createHistory(world);
    const sources = [world, world.query(Issue), issue];
    const before = sources.map((source) => save(source, registry));
    const pending = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    expect(sources.map((source) => save(source, registry))).toEqual(before);
    expect(history.canUndo).toBe(false);

    pending.confirm();
    expect(save(world, registry)).toContain('done');
    history.undo();
    expect(issue.require(Issue).status).toBe('todo');
  });

  it('obeys only its first verdict', () => {
    const { world, issue, shown } = openTracker();
    const pending = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    pending.reject();
    pending.confirm(() => issue.set(Issue, { title: 'Drip' }));
    expect(shown).toEqual(['Leak done', 'Leak todo']);
  });

  it('ignores a verdict that comes after the world was disposed', () => {
    const { world, issue } = openTracker();
    const pending = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    world.dispose();
    expect(() => pending.confirm(throwing(new Error('Ran')))).not.toThrow();
  });
});

describe('bad input', () => {
  it('leaves nothing of work that throws', () => {
    const { world, issue, shown } = openTracker();
    const work = () => {
      issue.set(Issue, { status: 'done' });
      throw new Error('No');
    };
    expect(() => optimistic(world, work)).toThrow('No');
    expect(shown).toEqual([]);
    expect(isPending(issue)).toBe(false);
  });

  it('keeps the change, and nothing of the callback, if the callback of confirm throws', () => {
    const { world, issue, shown } = openTracker();
    const pending = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    const callback = () => {
      issue.set(Issue, { title: 'Drip' });
      throw new Error('No');
    };
    expect(() => pending.confirm(callback)).toThrow('No');
    expect(shown).toEqual(['Leak done']);
    expect(isPending(issue)).toBe(false);
  });

  it('refuses async work, and a remote or optimistic write inside the work', () => {
    const { world } = openTracker();
    const codeOf = (work: () => unknown) => refusal(() => optimistic(world, work)).code;
    expect(codeOf(async () => {})).toBe('ASYNC_BATCH');
    expect(codeOf(() => applyRemote(world, () => {}))).toBe('INVALID_ARGUMENT');
    expect(codeOf(() => optimistic(world, () => {}))).toBe('INVALID_ARGUMENT');
  });

  it('warns of a direct write, which a reject cannot take back', () => {
    const { world, issue } = openTracker();
    const warnings = warningsOf(() =>
      optimistic(world, () => {
        issue.require(Issue).status = 'done';
        issue.changed(Issue);
      }),
    );
    expect(warnings.map(({ code }) => code)).toEqual(['SUSPECT_ARGUMENT']);
  });
});

describe('isPending$', () => {
  it('is true from the first change of an entity to the last verdict', () => {
    const { world, issue } = openTracker();
    const other = spawn(world, 'other');
    const log = record(isPending$(issue));
    const otherLog = record(isPending$(other));
    const first = optimistic(world, () => issue.set(Issue, { status: 'done' }));
    const second = optimistic(world, () => issue.add(tag('Starred')));
    first.confirm();
    expect(log).toEqual([false, true]);
    second.reject();
    issue.destroy();
    expect(log).toEqual([false, true, false, DONE]);
    expect(otherLog).toEqual([false]);
  });
});
