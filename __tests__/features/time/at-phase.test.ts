import { describe, expect, it } from '@jest/globals';
import { atPhase, type Phase } from 'rx-world';
import { Subject } from 'rxjs';
import { DONE, record, refusal } from '../../helpers';
import { scene } from '../../core/system/fixtures';

function setUp(phase: Phase) {
  const parts = scene({ fixedStep: 1 });
  const source$ = new Subject<string>();
  record(source$.pipe(atPhase(parts.world, phase)), undefined, parts.log);
  return { ...parts, source$ };
}

describe('atPhase', () => {
  it('emits in order before the systems of its phase; later values wait a frame', () => {
    const { world, system, frame, source$ } = setUp('late');
    world.addSystem(system('update', () => source$.next('b')));
    world.addSystem(
      system('late', () => source$.next('c')),
      { phase: 'late' },
    );
    source$.next('a');
    expect([frame(), frame()]).toEqual(['update a b late', 'update c b late']);
  });

  it('waits for a frame that has a fixed step, and emits once however many it has', () => {
    const { frame, source$ } = setUp('fixed');
    source$.next('a');
    expect([0.5, 3].map(frame)).toEqual(['', 'a']);
  });

  it('completes after the values that it holds', () => {
    const { log, frame, source$ } = setUp('input');
    source$.next('a');
    source$.complete();
    expect(log).toEqual([]);
    expect(frame()).toBe(`a ${DONE}`);
  });

  it('passes an error on at once', () => {
    const { log, source$ } = setUp('input');
    source$.next('a');
    source$.error('broken');
    expect(log).toEqual([{ error: 'broken' }]);
  });

  it('lets go of its values and its source when the world is disposed', () => {
    const { world, log, source$ } = setUp('input');
    source$.next('a');
    world.dispose();
    expect([log, source$.observed]).toEqual([['a', DONE], false]);
  });

  it('refuses an unknown phase', () => {
    expect(refusal(() => setUp('draw' as Phase)).code).toBe('INVALID_ARGUMENT');
  });
});
