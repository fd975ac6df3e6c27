/** The property under which definitions and entries carry their kind. */
export const KIND = Symbol('kind');
