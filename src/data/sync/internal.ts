// What the inspector's time travel needs beyond the public API. This is not an entry point.
export { FORMAT, VERSION } from './patch';
export { DecodedPatch } from './replica/decoded-patch';
export { readEnvelope } from './replica/envelope';
export { PatchApplier } from './replica/patch-applier';
export { ReplicatedEntities, type SourceId } from './replica/replicated-entities';
