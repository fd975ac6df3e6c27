import type { View } from '../view/view';
import type { ViewState } from '../view/view-state';

const conditions = new WeakMap<ViewState, () => boolean>();

/**
 * Makes `checkWrites` pass over a view while `condition` holds. This is for a binding that follows
 * what the view's callbacks read, but applies a change only when the view is next read.
 */
export function skipChecksWhile(view: View<unknown, unknown>, condition: () => boolean): void {
  conditions.set(view.state, condition);
}

export function isSkipped(view: ViewState): boolean {
  return conditions.get(view)?.() ?? false;
}
