import { state$, stateOf, type World } from 'rx-world';
import { map, merge, scan, startWith, switchMap, tap, type Observable } from 'rxjs';
import { MathUtils } from 'three';
import { Actuator, Arm, Drive, MeasuredBy, Sensor } from '../sim/components';
import { contactEnter$, contactExit$, read } from '../sim/readings';
import { Mode, Transport, type Robot } from '../sim/robot';

const LABELS = { reaching: 'Reaching', onTarget: 'On target', byHand: 'By hand' };

const byId = (id: string): HTMLElement => document.getElementById(id)!;
const write = (id: string, text: string): void => void (byId(id).textContent = text);

/** Draws the joints on subscribe and on each reading, until it is unsubscribed. */
function joints$(world: World): Observable<unknown> {
  byId('joints').replaceChildren();
  return world.query(Actuator).perEntity$((actuator, { name, index, min, max }) => {
    const row = byId('joints').appendChild(document.createElement('label'));
    const meter = Object.assign(document.createElement('meter'), { min, max });
    const degrees = document.createElement('span');
    row.append(`${index + 1} ${name}`, meter, degrees);
    return merge(
      world.resources
        .field$(Drive, 'joint')
        .pipe(tap((joint) => row.classList.toggle('selected', joint === index))),
      actuator
        .target(MeasuredBy)!
        .field$(Sensor, 'values')
        .pipe(
          tap((values) => {
            const angle = values?.[0] ?? 0;
            meter.value = angle;
            degrees.textContent = `${Math.round(MathUtils.radToDeg(angle))}°`;
          }),
        ),
    );
  });
}

/** Writes the status and the contacts on subscribe and on each change. Completes with the world. */
function status$(world: World): Observable<unknown> {
  const contacts$ = merge(
    contactEnter$(world).pipe(map(([a, b]) => `+ ${a} · ${b}`)),
    contactExit$(world).pipe(map(([a, b]) => `− ${a} · ${b}`)),
  ).pipe(
    scan((lines, line) => [line, ...lines].slice(0, 5), [] as string[]),
    startWith([]),
    tap((lines) => write('contacts', lines.join('\n'))),
  );
  const readings$ = world.frame$.pipe(
    tap(() => {
      write('status', LABELS[stateOf(world, Arm) ?? 'reaching']);
      write('touch', `${read(world, 'touch')[0].toFixed(1)} N`);
    }),
  );
  return merge(contacts$, readings$);
}

/** Keeps the panels in step with whichever world is shown. */
export function showHud(robot: Robot): void {
  robot.shown$.pipe(switchMap((world) => merge(joints$(world), status$(world)))).subscribe();
  state$(robot.deck, Mode).subscribe((mode = 'live') => {
    document.body.dataset.mode = mode;
    write('mode', mode);
    byId('record').ariaPressed = String(mode === 'recording');
    byId('replay').ariaPressed = String(mode === 'replay');
  });
  robot.world.resources.component$(Transport).subscribe((transport) => {
    if (!transport) return;
    const { isPaused, speed, hasTape } = transport;
    write('speed', `${speed}×`);
    byId('pause').ariaPressed = String(isPaused);
    byId('replay').toggleAttribute('disabled', !hasTape);
  });
}
