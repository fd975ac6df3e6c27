import type { Observable } from 'rxjs';
import type { World } from '../../../index';
import type { Registry } from '../../codec';
import type { WorldPatch } from '../patch';
import { JsonBuilder } from './json-builder';
import type { PatchOptions } from './options';
import { patchStream } from './patch-stream';

/**
 * The registered contents of a world, as plain data for `createReplica`. On subscribe it gives the
 * full state. Then it emits one net patch per batch or frame, and none if nothing differs. It
 * completes when the world is disposed, and fails with `UNSAVABLE` rather than lose a value.
 */
export function patches$(
  world: World,
  registry: Registry,
  options: PatchOptions = {},
): Observable<WorldPatch> {
  return patchStream(world, registry, options, {
    options: ['query', 'deny'],
    createBuilder: () => new JsonBuilder(),
  });
}
