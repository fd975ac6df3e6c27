import { useEffect, useLayoutEffect } from 'react';

/** `useLayoutEffect`, except on the server, where React 18 warns of it and no effect runs anyway. */
export function useCommitEffect(...effect: Parameters<typeof useEffect>): void {
  const useEffectHook = typeof document === 'undefined' ? useEffect : useLayoutEffect;
  useEffectHook(...effect);
}
