import { describe, expect, it } from '@jest/globals';
import { isPending, optimistically } from 'rx-world/sync';
import { defer, of, retry, Subject, take, throwError } from 'rxjs';
import { DONE, record, throwing } from '../../helpers';
import { Issue, openTracker } from './tracker';

function openRequest() {
  const tracker = openTracker();
  const { world, issue } = tracker;
  const reply$ = new Subject<string>();
  const finish = optimistically<string, unknown>(
    world,
    () => issue.set(Issue, { status: 'done' }),
    (title) => issue.set(Issue, { title }),
  );
  return { ...tracker, reply$, finish, request$: reply$.pipe(finish) };
}

describe('optimistically', () => {
  it('applies on subscribe, and confirms before it passes on the first value', () => {
    const { issue, shown, reply$, request$ } = openRequest();
    expect(shown).toEqual([]);
    record(request$, (title) => `${title}, pending: ${isPending(issue)}`, shown);
    reply$.next('Drip');
    reply$.next('Flood');
    expect(shown).toEqual([
      'Leak done',
      'Drip done',
      'Drip, pending: false',
      'Flood, pending: false',
    ]);
  });

  it('confirms at completion without a value', () => {
    const { issue, shown, reply$, request$ } = openRequest();
    record(request$, undefined, shown);
    reply$.complete();
    expect(shown).toEqual(['Leak done', DONE]);
    expect(isPending(issue)).toBe(false);
  });

  it('rejects before it passes on an error', () => {
    const { shown, reply$, request$ } = openRequest();
    record(request$, undefined, shown);
    reply$.error(500);
    expect(shown).toEqual(['Leak done', 'Leak todo', { error: 500 }]);
  });

  it('rejects on an unsubscribe before the reply, and not on one after it', () => {
    const { shown, reply$, request$ } = openRequest();
    request$.subscribe().unsubscribe();
    expect(shown).toEqual(['Leak done', 'Leak todo']);
    request$.pipe(take(1)).subscribe();
    reply$.next('Drip');
    expect(shown.slice(2)).toEqual(['Leak done', 'Drip done']);
  });

  it('keeps the change shown while a retry before it tries again', () => {
    const { shown, finish } = openRequest();
    const attempts = [throwError(() => 500), of('Drip')];
    defer(() => attempts.shift()!)
      .pipe(retry(1), finish)
      .subscribe();
    expect(shown).toEqual(['Leak done', 'Drip done']);
  });

  it('sends no request if the work throws', () => {
    const { world, reply$ } = openRequest();
    const error = new Error('No');
    expect(record(reply$.pipe(optimistically(world, throwing(error))))).toEqual([{ error }]);
    expect(reply$.observed).toBe(false);
  });

  it('gives the callback what the work returned', () => {
    const { world, byId } = openRequest();
    const create = optimistically(
      world,
      () => byId.upsert({ id: -1, title: 'New', status: 'todo' }),
      (id: number, entity) => entity.set(Issue, { id }),
    );
    of(7).pipe(create).subscribe();
    expect(byId.keys().sort()).toEqual([1, 7]);
  });
});
