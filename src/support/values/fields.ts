/** An object seen as its fields. */
export type Fields = Record<string, unknown>;
