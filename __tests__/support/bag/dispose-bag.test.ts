import { describe, expect, it } from '@jest/globals';
import { DisposeBag } from 'rx-world';
import { EMPTY, of, Subject, Subscription, throwError } from 'rxjs';
import { DONE, record, throwing, unhandledErrors } from '../../helpers';
import { survivors } from '../../helpers/gc';

function setUp() {
  const log: unknown[] = [];
  const note = (entry: string) => () => {
    log.push(entry);
  };
  return { bag: new DisposeBag(), log, note };
}

describe('a DisposeBag', () => {
  it('tears down every kind of item once, last in, first out', () => {
    const { bag, log, note } = setUp();
    bag.add(new Subscription(note('subscription')));
    bag.add(note('function'));
    bag.add({ dispose: note('object') });
    bag.add({ [Symbol.dispose]: note('disposable') });
    expect([bag.isDisposed, log]).toEqual([false, []]);
    bag.dispose();
    bag.dispose();
    expect(log).toEqual(['disposable', 'object', 'function', 'subscription']);
    expect(bag.isDisposed).toBe(true);
  });

  it('holds other bags, and is itself disposable', () => {
    const [outer, inner] = [new DisposeBag(), new DisposeBag()];
    outer.add(inner);
    outer[Symbol.dispose]();
    expect([outer.isDisposed, inner.isDisposed]).toEqual([true, true]);
  });

  it('tears down the rest when an item throws, and reports the error', async () => {
    const { bag, log, note } = setUp();
    const failure = new Error('item');
    bag.add(note('first'));
    bag.add(throwing(failure));
    bag.add(note('third'));
    expect(await unhandledErrors(() => bag.dispose())).toEqual([failure]);
    expect(log).toEqual(['third', 'first']);
  });

  it('tears down at once what is added during or after disposal', () => {
    const { bag, log, note } = setUp();
    bag.add(note('first'));
    bag.add(() => {
      bag.add(note('during'));
      bag.dispose();
    });
    bag.dispose();
    bag.add(note('after'));
    expect(log).toEqual(['during', 'first', 'after']);
  });

  it('skips no item when one teardown ends another subscription', () => {
    const { bag, log, note } = setUp();
    const middle = new Subscription(note('middle'));
    bag.add(note('first'));
    bag.add(middle);
    bag.add(() => middle.unsubscribe());
    bag.dispose();
    expect(log).toEqual(['middle', 'first']);
  });

  it('completes a completable$ at disposal, and leaves its source', () => {
    const { bag } = setUp();
    const source$ = new Subject<number>();
    const log = record(bag.completable$(source$));
    source$.next(1);
    bag.dispose();
    source$.next(2);
    expect([log, source$.observed]).toEqual([[1, DONE], false]);
  });

  it('completes a completable$ whose subscription is in the bag too', () => {
    const { bag, log, note } = setUp();
    bag.add(bag.completable$(new Subject()).subscribe({ complete: note('complete') }));
    bag.dispose();
    expect(log).toEqual(['complete']);
  });

  it('completes a completable$ at once after disposal', () => {
    const { bag } = setUp();
    const early$ = bag.completable$(of(1));
    bag.dispose();
    expect([record(early$), record(bag.completable$(of(1)))]).toEqual([[DONE], [DONE]]);
  });

  it('passes on the completion and the error of a source', () => {
    const { bag } = setUp();
    const error = new Error('source');
    expect(record(bag.completable$(of(1)))).toEqual([1, DONE]);
    expect(record(bag.completable$(throwError(() => error)))).toEqual([{ error }]);
  });

  it('aborts its signal, whether that is read before or after disposal', () => {
    const [early, late] = [new DisposeBag(), new DisposeBag()];
    const { signal } = early;
    expect(signal.aborted).toBe(false);
    early.dispose();
    late.dispose();
    expect([signal.aborted, late.signal.aborted]).toEqual([true, true]);
  });

  it('forgets a subscription that ends by itself', async () => {
    const { bag } = setUp();
    const fill = () => {
      const source$ = new Subject<void>();
      const subscriptions = [
        source$.subscribe(),
        EMPTY.subscribe(),
        bag.completable$(source$).subscribe(),
      ];
      subscriptions.forEach((subscription) => bag.add(subscription));
      source$.complete();
      return subscriptions.map((subscription) => new WeakRef(subscription));
    };
    expect(await survivors(fill())).toBe(0);
    expect(bag.isDisposed).toBe(false);
  });
});
