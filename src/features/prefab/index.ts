export { withChildren } from './children';
export { cloneEntity } from './clone-entity';
export { prefab, type Prefab, type PrefabEntity } from './prefab';
