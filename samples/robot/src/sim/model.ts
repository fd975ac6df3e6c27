const crate = (name: string, position: string, rgb: string): string => `
    <body name="${name}" pos="${position}">
      <freejoint/>
      <geom type="box" size=".04 .04 .04" mass=".15" friction=".5" rgba="${rgb} 1"/>
    </body>`;

/** A four-joint arm and three crates, in MJCF. Lengths are metres, angles radians, and z is up. */
export const MODEL = `
<mujoco model="arm">
  <compiler angle="radian"/>
  <option timestep="0.002" integrator="implicitfast"/>
  <default>
    <joint armature=".05" damping="1"/>
    <position kp="300" kv="14" inheritrange="1" forcerange="-40 40"/>
    <default class="arm">
      <geom contype="2" conaffinity="1" density="400" friction=".5" rgba=".95 .45 .12 1"/>
      <default class="hub">
        <geom type="cylinder" zaxis="0 1 0" rgba=".2 .23 .3 1"/>
      </default>
    </default>
  </default>
  <worldbody>
    <body name="floor">
      <geom type="plane" size=".85 .85 .1" friction=".5" rgba=".2 .25 .34 1"/>
    </body>
    <body name="base" childclass="arm">
      <geom class="hub" zaxis="0 0 1" size=".11 .02" pos="0 0 .02"/>
      <body name="turret" pos="0 0 .04" gravcomp="1">
        <joint name="waist" axis="0 0 1" range="-3.1 3.1"/>
        <geom type="cylinder" size=".07 .045" pos="0 0 .045" rgba=".9 .92 .95 1"/>
        <body name="upper arm" pos="0 0 .13" gravcomp="1">
          <joint name="shoulder" axis="0 1 0" range="-1 1.7"/>
          <geom class="hub" size=".055 .06"/>
          <geom type="capsule" size=".038" fromto="0 0 0 0 0 .3"/>
          <body name="forearm" pos="0 0 .3" gravcomp="1">
            <joint name="elbow" axis="0 1 0" range=".15 2.5"/>
            <geom class="hub" size=".046 .05"/>
            <geom type="capsule" size=".03" fromto="0 0 0 0 0 .26"/>
            <body name="hand" pos="0 0 .26" gravcomp="1">
              <joint name="wrist" axis="0 1 0" range="-.3 1.7"/>
              <geom class="hub" size=".036 .04"/>
              <geom type="capsule" size=".018" fromto="0 0 0 0 0 .11" rgba=".9 .92 .95 1"/>
              <geom type="sphere" size=".024" pos="0 0 .12" rgba=".2 .23 .3 1"/>
              <site name="tip" size=".035" pos="0 0 .12"/>
            </body>
          </body>
        </body>
      </body>
    </body>
    ${crate('blue crate', '.42 -.22 .04', '.25 .55 .95')}
    ${crate('yellow crate', '.4 .24 .04', '.98 .8 .25')}
    ${crate('pink crate', '.4 .24 .12', '.93 .4 .6')}
  </worldbody>
  <actuator>
    <position name="waist" joint="waist"/>
    <position name="shoulder" joint="shoulder"/>
    <position name="elbow" joint="elbow"/>
    <position name="wrist" joint="wrist"/>
  </actuator>
  <sensor>
    <jointpos name="waist" joint="waist"/>
    <jointpos name="shoulder" joint="shoulder"/>
    <jointpos name="elbow" joint="elbow"/>
    <jointpos name="wrist" joint="wrist"/>
    <framepos name="tip" objtype="site" objname="tip"/>
    <touch name="touch" site="tip"/>
  </sensor>
  <keyframe>
    <key name="home" qpos="0 .1 1.4 .9" ctrl="0 .1 1.4 .9"/>
  </keyframe>
</mujoco>`;
