export { createLoop } from './create-loop';
export type { Loop, LoopOptions, LoopState } from './types';
