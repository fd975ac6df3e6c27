'use client';

export { useActions, useWorld, WorldProvider, type WorldProviderProps } from './context';
export { useComponentEffect, useSystem } from './effect-hooks';
export {
  useComponent,
  useDerived,
  useHas,
  useQuery,
  useQueryFirst,
  useSources,
  useStateStream,
  useTarget,
  useTargets,
} from './read-hooks';
export { useEntity } from './use-entity';
export { useOwnedWorld } from './use-owned-world';
