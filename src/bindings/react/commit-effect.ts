import { useEffect, useLayoutEffect } from 'react';

/** A layout effect. React 18 warns of those on the server, where no effect runs anyway. */
export function useCommitEffect(...effect: Parameters<typeof useEffect>): void {
  (typeof document === 'undefined' ? useEffect : useLayoutEffect)(...effect);
}
