'use client';

export { useActions, useWorld, WorldProvider, type WorldProviderProps } from './context';
export { useComponentEffect, useEventStream, useSystem } from './effect-hooks';
export {
  useComponent,
  useDerived,
  useHas,
  useQuery,
  useQueryFirst,
  useRows,
  useSnapshot,
  useSources,
  useStateStream,
  useTarget,
  useTargets,
} from './read-hooks';
export { useEntity } from './use-entity';
export { useOwnedWorld } from './use-owned-world';
