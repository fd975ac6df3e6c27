export { checkOptionsStrictly } from '../support/errors/strict-options';
export { LinkedList, type ListNode } from '../support/linked-list';
export { accessorsOf, ownAccessorsOf } from '../support/values/accessors';
