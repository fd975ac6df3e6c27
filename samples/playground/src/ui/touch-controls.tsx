import type { PointerEvent } from 'react';
import { useStateStream } from 'rx-world/react';
import type { TouchDevices } from './controls';

/** The on-screen stick and jump button. The devices keep the state, and this draws it. */
export function TouchControls({ stick, buttons }: TouchDevices) {
  const { origin, knob } = useStateStream(() => stick.state$, [stick]);

  function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void {
    if (currentTarget.hasPointerCapture(pointerId)) stick.move({ x: clientX, y: clientY });
  }

  function grab(event: PointerEvent): void {
    const { x, y, width, height } = event.currentTarget.getBoundingClientRect();
    event.currentTarget.setPointerCapture(event.pointerId);
    stick.start({ x: x + width / 2, y: y + height / 2 });
    drag(event);
  }

  // A press that reached the window would also turn the camera.
  return (
    <div id="touch" onPointerDown={(event) => event.stopPropagation()}>
      <div
        id="stick"
        onPointerDown={grab}
        onPointerMove={drag}
        onLostPointerCapture={() => stick.end()}
      >
        <div style={{ translate: `${knob.x - origin.x}px ${knob.y - origin.y}px` }} />
      </div>
      <div
        id="jump"
        onPointerDown={() => buttons.press('jump')}
        onPointerUp={() => buttons.release('jump')}
        onPointerLeave={() => buttons.release('jump')}
      >
        Jump
      </div>
    </div>
  );
}
