import type { RemoveListener } from '../../support/listeners';
import type { Kind } from '../component/kind';
import { definedKind } from '../component/type-keys';
import type { ComponentType } from '../component/types';
import type { Archetype } from '../storage/archetype';
import type { MemberList } from '../storage/member-list';
import type { BulkEdit } from './bulk-edit';
import type { ChangeListener } from './change';

/** Listens to some kinds of component, on every entity of a world. */
export interface KindListener extends ChangeListener {
  /** A type, or a test for a listener that no single type describes. A type is cheaper to look up. */
  readonly wants: { readonly type: ComponentType } | ((kind: Kind) => boolean);
  /** Whether the listener needs the components that enter and leave the world with their entity. */
  readonly wantsEnterAndLeave: boolean;
}

/** Listens to some types of component, on the members of one list. */
export interface MemberListener extends ChangeListener {
  readonly types: readonly ComponentType[];
  /** Hears many writes at once. It is used only where every listener has it. */
  onBulkEdit?(bulk: BulkEdit): void;
}

/** Who listens to one kind in one world. */
export interface Audience {
  /** In order of adding. */
  readonly kindListeners: readonly KindListener[];
  readonly wantsEnterAndLeave: boolean;
  /** Whether the members of some list are listened to for this kind. */
  readonly hasMemberListeners: boolean;
}

const NOBODY: Audience = {
  kindListeners: [],
  wantsEnterAndLeave: false,
  hasMemberListeners: false,
};

/** The key under which the listeners with a test are kept. */
const ANY_TYPE = undefined;

/**
 * Finds the listeners that a change concerns, at a cost that does not depend on how many others
 * there are. The answers are cached until a listener comes or goes.
 */
export class WorldListeners {
  /** Rises whenever a listener comes or goes. */
  version = 0;
  /** By type. Each listener has a number that says when it was added. */
  readonly #kindListeners = new Map<unknown, Map<KindListener, number>>();
  readonly #memberListenerCounts = new Map<unknown, number>();
  #listenerCount = 0;
  #addedCount = 0;
  /** By the id of the kind. */
  #audiences: (Audience | undefined)[] = [];
  #memberListeners = new WeakMap<Archetype, Map<Kind, readonly MemberListener[]>>();
  #lastArchetype: Archetype | undefined;
  #lastKind: Kind | undefined;
  #lastMemberListeners: readonly MemberListener[] = [];

  addKindListener(listener: KindListener): RemoveListener {
    const key = typeof listener.wants === 'function' ? ANY_TYPE : keyOf(listener.wants.type);
    const listeners = this.#kindListeners.get(key) ?? new Map<KindListener, number>();
    this.#kindListeners.set(key, listeners);
    listeners.set(listener, this.#addedCount++);
    this.#listenerCount++;
    this.#forgetAudiences();
    return () => {
      if (!listeners.delete(listener)) return;
      this.#listenerCount--;
      // Every transaction uses that key, and a large map is slow to lose a key and get it back.
      if (listeners.size === 0 && key !== ANY_TYPE) this.#kindListeners.delete(key);
      this.#forgetAudiences();
    };
  }

  /** Notes that a member list has gained or lost a listener for these types. */
  countMemberListener(types: readonly ComponentType[], difference: 1 | -1): void {
    for (const key of types.map(keyOf)) {
      const count = (this.#memberListenerCounts.get(key) ?? 0) + difference;
      if (count > 0) this.#memberListenerCounts.set(key, count);
      else this.#memberListenerCounts.delete(key);
    }
    this.#listenerCount += difference;
    this.#forgetAudiences();
    this.#memberListeners = new WeakMap();
    this.#lastArchetype = undefined;
    this.#lastMemberListeners = [];
  }

  audienceOf(kind: Kind): Audience {
    if (this.#listenerCount === 0) return NOBODY;
    return this.#audiences[kind.id] ?? this.#findAudience(kind);
  }

  /** The listeners for a kind on the member lists that an archetype matches. One that is on several comes once. */
  memberListenersOf(archetype: Archetype, kind: Kind): readonly MemberListener[] {
    if (archetype !== this.#lastArchetype || kind !== this.#lastKind) {
      this.#lastMemberListeners =
        this.#memberListeners.get(archetype)?.get(kind) ??
        this.#findMemberListeners(archetype, kind);
      this.#lastArchetype = archetype;
      this.#lastKind = kind;
    }
    return this.#lastMemberListeners;
  }

  #forgetAudiences(): void {
    this.#audiences = [];
    this.version++;
  }

  #findAudience(kind: Kind): Audience {
    const keys = kind.types;
    const kindListeners = [ANY_TYPE, ...keys]
      .flatMap((key) => [...(this.#kindListeners.get(key) ?? [])])
      .filter(([{ wants }]) => typeof wants !== 'function' || wants(kind))
      .sort(([, a], [, b]) => a - b)
      .map(([listener]) => listener);
    const audience = {
      kindListeners,
      wantsEnterAndLeave: kindListeners.some((listener) => listener.wantsEnterAndLeave),
      hasMemberListeners: keys.some((key) => this.#memberListenerCounts.has(key)),
    };
    this.#audiences[kind.id] = audience;
    return audience;
  }

  #findMemberListeners(archetype: Archetype, kind: Kind): readonly MemberListener[] {
    const ofLists = archetype.matches.flatMap((members: MemberList) => [
      ...members.changeListeners,
    ]);
    const listeners = [...new Set(ofLists)].filter(({ types }) =>
      types.some((type) => kind.matchesType(type)),
    );
    const byKind = this.#memberListeners.get(archetype) ?? new Map<Kind, MemberListener[]>();
    byKind.set(kind, listeners);
    this.#memberListeners.set(archetype, byKind);
    return listeners;
  }
}

/** A type with a target is kept under the same key as the type without. */
function keyOf(type: ComponentType): unknown {
  return definedKind(type)?.type ?? type;
}
