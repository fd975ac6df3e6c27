import { useEffect, useInsertionEffect, useMemo, useState } from 'react';
import { filter, take, Subscription } from 'rxjs';
import { Disabled, Entity, optional, type ComponentInputs, type World } from '../../index';
import { partsOf, type EntityPart } from '../../internal';
import { useCommitEffect } from './commit-effect';
import { useWorld } from './context';

/**
 * An entity that is in the provided world while this component is mounted, also behind a Suspense
 * fallback. It is made once, from the first render's components. A link is made as soon as its
 * target is in the world too.
 */
export function useEntity<Inputs extends readonly object[]>(
  ...components: ComponentInputs<Inputs>
): Entity {
  const world = useWorld();
  const [{ entity, links }] = useState(() => {
    const created = new Entity().add(...(components as readonly object[]));
    // A parent mounts after its children, so a link is added only once its target is in the world.
    const initialLinks = partsOf(created).filter(({ target }) => target);
    created.remove(...initialLinks.map(({ kind }) => kind.type));
    return { entity: created, links: initialLinks };
  });
  const membership = useMemo(() => new Membership(world, entity, links), [world]);

  // Suspense cleans up layout effects, and StrictMode passive ones too, while the component stays
  // mounted. Only an insertion effect's cleanup proves an unmount, but React forbids updates there.
  useInsertionEffect(() => {
    unmountedMemberships.delete(membership);
    return () => {
      unmountedMemberships.add(membership);
    };
  }, [membership]);
  useCommitEffect(() => {
    removeUnmounted();
    membership.enter();
    return removeUnmounted;
  }, [membership]);
  // This cleanup is the only sign of a hidden Activity and, before React 19.2, of an unmount behind
  // a fallback. StrictMode's trial cleanup looks the same, but runs the effect again at once.
  useEffect(() => {
    membership.enter();
    return () => {
      removeUnmounted();
      membership.leaveUnlessReentered();
    };
  }, [membership]);
  return entity;
}

/** Entities of unmounted React components. The next effect that may write to a world removes them. */
const unmountedMemberships = /* @__PURE__ */ new Set<Membership>();

function removeUnmounted(): void {
  for (const membership of unmountedMemberships) {
    unmountedMemberships.delete(membership);
    membership.leave();
  }
}

/** Puts an owned entity in one world, and takes it out. Repeating either does nothing. */
class Membership {
  /** The subscriptions that wait for link targets. Undefined while the entity is out of the world. */
  #waitingLinks: Subscription | undefined;
  #isLeaving = false;

  constructor(
    readonly world: World,
    readonly entity: Entity,
    readonly links: readonly EntityPart[],
  ) {}

  enter(): void {
    this.#isLeaving = false;
    if (this.#waitingLinks) return;
    const { world, entity, links } = this;
    const waitingLinks = new Subscription();
    this.#waitingLinks = waitingLinks;
    world.batch(() => {
      const readyLinks = links.filter(({ target }) => target!.world === world);
      world.addEntity(entity.add(...readyLinks.map(toLinkInput)));
      for (const link of links)
        if (!readyLinks.includes(link))
          waitingLinks.add(linkWhenTargetIsAdded(world, entity, link));
    });
  }

  leave(): void {
    if (!this.#waitingLinks) return;
    this.#waitingLinks.unsubscribe();
    this.#waitingLinks = undefined;
    this.entity.destroy();
  }

  /** Leaves in a microtask, unless `enter` is called first. */
  leaveUnlessReentered(): void {
    if (!this.#waitingLinks) return;
    this.#isLeaving = true;
    queueMicrotask(() => {
      if (this.#isLeaving) this.leave();
    });
  }
}

function toLinkInput({ kind, target, value }: EntityPart): object {
  const relation = kind.type as unknown as (target: Entity, data?: object) => object;
  return relation(target!, kind.hasValue ? value : undefined);
}

function linkWhenTargetIsAdded(world: World, source: Entity, link: EntityPart): Subscription {
  return world
    .entityAdded$([optional(Disabled)])
    .pipe(
      filter((entity) => entity === link.target && entity.world === world),
      take(1),
    )
    .subscribe(() => source.add(toLinkInput(link)));
}
