export { applyRemote } from './apply-remote';
export {
  createInterpolation,
  type Interpolation,
  type InterpolationOptions,
} from './interpolation/create-interpolation';
export {
  createPrediction,
  type Prediction,
  type PredictionOptions,
} from './prediction/create-prediction';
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
