import type { DisposeBag } from '../../support/bag/dispose-bag';
import { fail } from '../../support/errors/fail';
import { report } from '../../support/errors/report';

/** Ends a view whose callback wrote. The callback would be called again for its own write, without end. */
export function disposeAfterIllegalWrite(viewBag: DisposeBag): void {
  try {
    viewBag.dispose();
    fail(
      'INVALID_ARGUMENT',
      'keep a view',
      'its select, where, sortBy or groupBy wrote to the world',
      'Write from a subscriber or a system',
    );
  } catch (error) {
    report(error);
  }
}
