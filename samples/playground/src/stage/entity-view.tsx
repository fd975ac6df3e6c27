import { createPortal } from '@react-three/fiber';
import { useLayoutEffect, useState, type ReactNode } from 'react';
import type { Entity } from 'rx-world';
import { SceneObject } from 'rx-world/three';
import { Group } from 'three';

/** Makes its children the entity's `SceneObject`, which then moves with no render by React. */
export function EntityView({ entity, children }: { entity: Entity; children: ReactNode }) {
  const [group] = useState(() => new Group());
  useLayoutEffect(() => {
    // Fiber disposes what it made.
    entity.add(new SceneObject(group, { keepResources: true }));
    return () => void entity.remove(SceneObject);
  }, [entity, group]);
  return createPortal(children, group);
}
