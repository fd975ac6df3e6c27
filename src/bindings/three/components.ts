import type { Object3D } from 'three';
import { packed, type PackedDefinition } from '../../index';
import { reject } from '../../internal';
import { checkOptionsIfObject } from './check';

/** A three.js object that is in the scene while its entity is in the world. See `mirrorScene`. */
export class SceneObject<T extends Object3D = Object3D> {
  /** Whether its geometries, materials and textures are left for you to dispose. */
  readonly keepsResources: boolean;

  /** Wraps an object. With `keepResources`, nothing that it uses is ever disposed for you. */
  constructor(
    /** The mesh, group, light or camera. To change it, add a new `SceneObject`. */
    readonly object: T,
    options: { readonly keepResources?: boolean } = {},
  ) {
    if (!object?.isObject3D) reject('make a SceneObject', object, 'an Object3D');
    checkOptionsIfObject('make a SceneObject', options, ['keepResources']);
    this.keepsResources = options.keepResources ?? false;
  }
}

/** The fields of `Transform`. */
export type TransformField = 'x' | 'y' | 'z' | 'qx' | 'qy' | 'qz' | 'qw' | 'sx' | 'sy' | 'sz';

export const TRANSFORM_FIELDS: readonly TransformField[] = [
  'x',
  'y',
  'z',
  'qx',
  'qy',
  'qz',
  'qw',
  'sx',
  'sy',
  'sz',
];

/** A position, a rotation as a quaternion, and a scale, relative to the parent. It is packed. */
export const Transform: PackedDefinition<Record<TransformField, 'f64'>> = /* @__PURE__ */ packed(
  'Transform',
  {
    x: 'f64',
    y: 'f64',
    z: 'f64',
    qx: 'f64',
    qy: 'f64',
    qz: 'f64',
    qw: 'f64',
    sx: 'f64',
    sy: 'f64',
    sz: 'f64',
  },
  { qw: 1, sx: 1, sy: 1, sz: 1 },
);
