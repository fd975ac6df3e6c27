export { SceneObject, Transform, type TransformField } from './components';
export { createInstances, type Instances, type InstancesOptions } from './instances';
export { mirrorScene, type MirrorOptions } from './mirror-scene';
export { entityOf, findEntity } from './owners';
export {
  forwardPointers,
  pointer$,
  type EntityPointerEvent,
  type PointerAction,
  type PointerFilter,
} from './pointers';
