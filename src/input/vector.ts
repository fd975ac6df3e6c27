import type { InputVector } from './types';

export const ZERO: InputVector = /* @__PURE__ */ Object.freeze({ x: 0, y: 0 });

/** The four buttons that a stick or a d-pad is made of. */
export type Directions<Name extends string> = `${Name}${'Left' | 'Right' | 'Up' | 'Down'}`;

export function isSameVector(a: InputVector, b: InputVector): boolean {
  return a.x === b.x && a.y === b.y;
}

/** Keeps the direction, and maps lengths from `deadZone` to 1 onto 0 to 1. */
export function applyDeadZone({ x, y }: InputVector, deadZone = 0): InputVector {
  const length = Math.hypot(x, y);
  if (!(length > deadZone)) return ZERO;
  const scale = (Math.min(length, 1) - deadZone) / (1 - deadZone) / length;
  return { x: x * scale, y: y * scale };
}

/** A stick as four analog buttons. */
export function vectorToButtons(name: string, { x, y }: InputVector): [string, number][] {
  return [
    [`${name}Left`, -x],
    [`${name}Right`, x],
    [`${name}Up`, -y],
    [`${name}Down`, y],
  ];
}

/** Four analog buttons as a stick. */
export function buttonsToVector(name: string, value: (name: string) => number): InputVector {
  return applyDeadZone({
    x: value(`${name}Right`) - value(`${name}Left`),
    y: value(`${name}Down`) - value(`${name}Up`),
  });
}
