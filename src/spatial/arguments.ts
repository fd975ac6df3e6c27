import { Entity } from '../index';
import { isObject, reject } from '../internal';
import type { Point } from './types';

export function isEntityCenter(center: Point | Entity): center is Entity {
  return center instanceof Entity;
}

function isPoint(value: unknown): value is Point {
  if (!isObject(value)) return false;
  const { x, y, z = 0 } = value as Point;
  return typeof x === 'number' && typeof y === 'number' && typeof z === 'number';
}

export function expectPoint(operation: string, value: unknown): void {
  if (!isPoint(value)) reject(operation, value, 'a point with the numbers x, y and perhaps z');
}

export function expectCenter(operation: string, center: Point | Entity): void {
  if (!isEntityCenter(center)) expectPoint(operation, center);
}

export function expectDistance(operation: string, value: unknown): void {
  if (typeof value !== 'number' || !(value >= 0))
    reject(operation, value, 'a distance of 0 or more');
}

export function expectCount(operation: string, value: number): void {
  const isWhole = Number.isInteger(value) || value === Infinity;
  if (!isWhole || value < 0) reject(operation, value, 'a whole number of 0 or more as the count');
}
