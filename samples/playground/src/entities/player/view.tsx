import { useRef, useState } from 'react';
import { stateOf, type Entity } from 'rx-world';
import { useQuery, useSystem } from 'rx-world/react';
import { MathUtils, type Group } from 'three';
import { EntityView } from '../../stage/entity-view';
import { Gait, Player } from './components';

/** In radians: how far limbs swing and how fast, the body's lean, and how far the arms are out. */
const POSES = {
  idle: { swing: 0.04, pace: 2, lean: 0, spread: 0.15, split: 0 },
  walk: { swing: 0.65, pace: 10, lean: 0.06, spread: 0.15, split: 0 },
  run: { swing: 1.1, pace: 15, lean: 0.28, spread: 0.3, split: 0 },
  jump: { swing: 0, pace: 4, lean: 0.1, spread: 2.4, split: 0.7 },
  fall: { swing: 0.25, pace: 18, lean: -0.1, spread: 1.5, split: 0.2 },
};
const [SUIT, SHELL, DARK] = ['#ff6b4a', '#fff7ee', '#2c3154'];
const SIDES = [-1, 1];

export function Players() {
  return useQuery(Player).map((entity) => <Figure key={entity.id} entity={entity} />);
}

function Figure({ entity }: { entity: Entity }) {
  const body = useRef<Group>(null);
  const [pose] = useState({ ...POSES.idle, stride: 0 });

  useSystem(
    (_world, delta) => {
      const target = POSES[stateOf(entity, Gait) ?? 'idle'];
      for (const key of Object.keys(target) as (keyof typeof target)[])
        pose[key] = MathUtils.damp(pose[key], target[key], 12, delta);
      pose.stride += pose.pace * delta;
      const swing = pose.swing * Math.sin(pose.stride) + pose.split;
      body.current?.rotation.set(pose.lean, 0, 0);
      body.current?.position.setY(0.06 * pose.swing * Math.cos(2 * pose.stride));
      for (const side of SIDES) {
        const joint = (name: string) => body.current?.getObjectByName(`${name}${side}`)?.rotation;
        joint('leg')?.set(side * swing, 0, 0);
        joint('arm')?.set(-side * swing, 0, side * pose.spread);
      }
    },
    { name: 'animate', phase: 'render' },
  );

  return (
    <EntityView entity={entity}>
      <group ref={body}>
        <Part color={SUIT} radius={0.26} length={0.24} at={[0, -0.04, 0]} />
        <Part color={SHELL} radius={0.28} length={0} at={[0, 0.53, 0]} />
        <Part color={DARK} radius={0.21} length={0} at={[0, 0.54, 0.12]} />
        <Part color={SUIT} radius={0.04} length={0.16} at={[0.12, 0.85, 0]} />
        {SIDES.map((side) => (
          <group key={side}>
            <Part color="#58c7dd" radius={0.1} length={0.26} at={[side * 0.1, 0.04, -0.28]} />
            <group name={`arm${side}`} position={[side * 0.3, 0.18, 0]}>
              <Part color={SHELL} radius={0.085} length={0.34} at={[0, -0.2, 0]} />
            </group>
            <group name={`leg${side}`} position={[side * 0.13, -0.32, 0]}>
              <Part color={DARK} radius={0.105} length={0.32} at={[0, -0.24, 0]} />
            </group>
          </group>
        ))}
      </group>
    </EntityView>
  );
}

interface PartProps {
  color: string;
  radius: number;
  length: number;
  at: [number, number, number];
}

function Part({ color, radius, length, at }: PartProps) {
  return (
    <mesh castShadow position={at}>
      <capsuleGeometry args={[radius, length, 5, 12]} />
      <meshLambertMaterial color={color} />
    </mesh>
  );
}
