import type { Observable } from 'rxjs';
import type { World } from '../../../index';
import type { Registry } from '../../codec';
import { BinaryBuilder } from './binary-builder';
import type { BinaryPatchOptions } from './options';
import { patchStream } from './patch-stream';

/**
 * Like `patches$`, in bytes. A patch holds the fields that changed, not whole components, and
 * `precision` rounds them. Each patch has a buffer of its own, which may be transferred.
 */
export function binaryPatches$(
  world: World,
  registry: Registry,
  options: BinaryPatchOptions = {},
): Observable<Uint8Array<ArrayBuffer>> {
  return patchStream(world, registry, options, {
    options: ['query', 'deny', 'precision'],
    createBuilder: () => new BinaryBuilder(),
  });
}
