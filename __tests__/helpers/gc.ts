import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc') as () => void;

/** Forces garbage collection, and counts the referents that are still held by something. */
export async function survivors(refs: readonly WeakRef<object>[]): Promise<number> {
  let count = refs.length;
  for (let attempt = 0; attempt < 5 && count > 0; attempt++) {
    // A WeakRef keeps its target until the end of the job that made or read it.
    await new Promise((resolve) => setTimeout(resolve));
    collect();
    count = refs.filter((ref) => ref.deref() !== undefined).length;
  }
  return count;
}
