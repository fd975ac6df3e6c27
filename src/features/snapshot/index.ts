export { snapshot, snapshot$, type Snapshot } from './snapshot';
