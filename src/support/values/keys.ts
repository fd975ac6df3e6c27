/** The property under which definitions and entries carry their kind. */
export const KIND = Symbol('kind');

/** The property under which a relation's pair, such as `ChildOf(parent)`, carries its target. */
export const TARGET = Symbol('target');
