export { applyRemote } from './apply-remote';
export type { WorldPatch } from './patch';
export { createReplica, type Replica } from './replica/create-replica';
export { binaryPatches$ } from './source/binary-patches';
export type { BinaryPatchOptions, PatchOptions } from './source/options';
export { patches$ } from './source/patches';
export {
  isPending,
  isPending$,
  optimistic,
  optimistically,
  type PendingChange,
} from '../../internal';
