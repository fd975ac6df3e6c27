import type { World } from 'rx-world';
import { AssignedTo, CITY, Job, Marker, Selected, Vehicle, type Point } from '../fleet/model';
import { COLOURS, statusOf } from '../fleet/status';

/** Draws the vehicles, the jobs, the lines between them and the selection. */
export function drawFleet(canvas: HTMLCanvasElement, world: World): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  const pen = blank(canvas);
  const at = ({ x, y }: Point) => [(x / CITY.width) * width, (y / CITY.height) * height] as const;
  const ring = (place: Point, radius: number, colour: string) => {
    pen.strokeStyle = colour;
    pen.beginPath();
    pen.arc(...at(place), radius, 0, 2 * Math.PI);
    pen.stroke();
  };
  const label = (place: Point, text: string, colour: string) => {
    const [x, y] = at(place);
    const half = pen.measureText(text).width / 2 + 6;
    pen.fillStyle = colour;
    pen.beginPath();
    pen.roundRect(x - half, y - 30, 2 * half, 18, 5);
    pen.fill();
    pen.fillStyle = '#0b101b';
    pen.fillText(text, x, y - 17);
    ring(place, 7, colour);
  };

  world.query(Vehicle, Marker).each((entity, vehicle, marker) => {
    const [x, y] = at(marker);
    pen.fillStyle = COLOURS[statusOf(vehicle, entity.sources(AssignedTo))];
    pen.fillRect(x - 1.5, y - 1.5, 3, 3);
  });

  world.query(Job).each((entity, job) => {
    const marker = entity.target(AssignedTo)?.get(Marker);
    if (marker) {
      ring(marker, 4, COLOURS['On a job']);
      pen.beginPath();
      pen.moveTo(...at(marker));
      pen.lineTo(...at(job));
      pen.stroke();
    }
    label(job, String(job.number), marker ? COLOURS['On a job'] : '#ffc857');
  });

  const selected = world.resources.target(Selected);
  if (selected?.has(Marker)) label(selected.require(Marker), selected.require(Vehicle).id, '#fff');
}

/** Clears the canvas, at the screen's resolution, for drawing in CSS pixels. */
function blank(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  // Keeps the drawing on the CPU: where the GPU is emulated, that is many times faster.
  const pen = canvas.getContext('2d', { willReadFrequently: true })!;
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = 'bold 11px system-ui, sans-serif';
  pen.textAlign = 'center';
  pen.lineWidth = 2;
  return pen;
}
