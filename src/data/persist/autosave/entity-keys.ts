import type { Entity } from '../../../index';

/** Distinguishes a key from the `$id` of a level or of `save`, which means nothing outside its own text. */
const KEY_PREFIX = '@';

/** All autosaves use the same key for an entity, so the parts that each stores come together again. */
const keys = /* @__PURE__ */ new WeakMap<Entity, string>();

/** Whether a stored `$id` names the same entity in every tab and on every visit. */
export function isKey(id: unknown): id is string {
  return typeof id === 'string' && id.startsWith(KEY_PREFIX);
}

export function keyOf(entity: Entity): string | undefined {
  return keys.get(entity);
}

export function setKey(entity: Entity, key: string): void {
  keys.set(entity, key);
}

/** A key that no other tab or visit makes. */
export function randomKey(): string {
  return KEY_PREFIX + Math.floor(Math.random() * Number.MAX_SAFE_INTEGER).toString(36);
}

/** A key that is the same for the same text, from two FNV-1a hashes with different primes. */
export function keyFromText(text: string): string {
  let high = 0x811c9dc5;
  let low = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) {
    high = Math.imul(high ^ text.charCodeAt(i), 0x01000193);
    low = Math.imul(low ^ text.charCodeAt(i), 0x5bd1e995);
  }
  return `${KEY_PREFIX}${(high >>> 0).toString(36)}.${(low >>> 0).toString(36)}`;
}
