export { applyRemote } from './apply-remote';
export type { WorldPatch } from './patch';
export { createReplica, type Replica } from './replica/create-replica';
export { patches$, type PatchOptions } from './source/patches';
export {
  isPending,
  isPending$,
  optimistic,
  optimistically,
  type PendingChange,
} from '../../internal';
