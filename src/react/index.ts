'use client';

export { useActions, useWorld, WorldProvider, type WorldProviderProps } from './context';
export { useComponentEffect, useEntity, useSystem } from './effect-hooks';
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
