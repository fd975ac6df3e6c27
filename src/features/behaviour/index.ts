export { LifecycleSystem, type EntityLifecycle } from './lifecycle-system';
export { ReactiveSystem, type ReactiveTrigger } from './reactive-system';
