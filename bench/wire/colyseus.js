import { RANGE, TOLERANCE } from './scene.js';

const QUANTIZED_STEP = (RANGE.max - RANGE.min) / (2 ** 16 - 1);
/** Room for the patches of all subscribers, so that the encoder never has to start again. */
const BUFFER_BYTES = 4 * 2 ** 20;

/** One schema with every field of a unit. */
function flatLayout({ schema }, { coordinate, number }) {
  const Unit = schema(
    { x: coordinate(), y: coordinate(), vx: number(), vy: number(), hp: number() },
    'Unit',
  );
  return {
    Unit,
    create: (unit) => new Unit(unit),
    positionOf: (unit) => unit,
    read: ({ x, y, vx, vy, hp }) => ({ x, y, vx, vy, hp }),
  };
}

/** A schema for each component. */
function nestedLayout({ schema }, { coordinate, number }) {
  const Position = schema({ x: coordinate(), y: coordinate() }, 'Position');
  const Velocity = schema({ x: number(), y: number() }, 'Velocity');
  const Health = schema({ hp: number() }, 'Health');
  const Unit = schema({ position: Position, velocity: Velocity, health: Health }, 'Unit');
  return {
    Unit,
    create: ({ x, y, vx, vy, hp }) =>
      new Unit({
        position: new Position({ x, y }),
        velocity: new Velocity({ x: vx, y: vy }),
        health: new Health({ hp }),
      }),
    positionOf: (unit) => unit.position,
    read: ({ position: { x, y }, velocity, health: { hp } }) => ({
      x,
      y,
      vx: velocity.x,
      vy: velocity.y,
      hp,
    }),
  };
}

/** Sends the full state, and gives the function that sends a tick's changes. */
function broadcast(encoder, onPatch) {
  // The encoder gives a view of its own buffer, which the next tick overwrites.
  onPatch(0, encoder.encodeAll().slice());
  return () => onPatch(0, encoder.encode().slice());
}

/** Like `broadcast`, with a `StateView` for each subscriber. These patches are copies already. */
function sendToViews(encoder, views, onPatch) {
  const full = { offset: 0 };
  encoder.encodeAll(full);
  const fullSharedOffset = full.offset;
  views.forEach((view, subscriber) => {
    full.offset = fullSharedOffset;
    onPatch(subscriber, encoder.encodeAllView(view, fullSharedOffset, full));
  });
  return () => {
    const iterator = { offset: 0 };
    encoder.encode(iterator);
    const sharedOffset = iterator.offset;
    for (let subscriber = 0; subscriber < views.length; subscriber++) {
      iterator.offset = sharedOffset;
      onPatch(subscriber, encoder.encodeView(views[subscriber], sharedOffset, iterator));
    }
  };
}

/** `type` is `'float32'` or `'float64'`. With `isQuantized` a coordinate takes 16 bits. See scene.js for the result. */
export function colyseus({ type, isNested = false, isQuantized = false }) {
  function createSource(library, { units, audiences, onPatch }) {
    const { Decoder, Encoder, StateView, schema, t } = library;
    Encoder.BUFFER_SIZE = BUFFER_BYTES;
    const number = () => t[type]();
    const coordinate = isQuantized ? () => t.quantized({ ...RANGE, bits: 16 }) : number;
    const layout = (isNested ? nestedLayout : flatLayout)(library, { coordinate, number });
    const collection = t.map(layout.Unit);
    const State = schema({ units: audiences ? collection.view() : collection }, 'State');
    const state = new State();
    const encoder = new Encoder(state);
    const instances = units.map(layout.create);
    instances.forEach((instance, index) => state.units.set(String(index), instance));
    const positions = instances.map(layout.positionOf);

    function viewOf(seen) {
      const view = new StateView();
      for (const index of seen) view.add(instances[index]);
      return view;
    }
    const sendChanges = audiences
      ? sendToViews(encoder, audiences.map(viewOf), onPatch)
      : broadcast(encoder, onPatch);
    encoder.discardChanges();

    function tick(seconds) {
      for (let i = 0; i < units.length; i++) {
        const { x, y, vx, vy } = units[i];
        positions[i].x = x + vx * seconds;
        positions[i].y = y + vy * seconds;
      }
      sendChanges();
      encoder.discardChanges();
    }

    function createReceiver() {
      const decoder = new Decoder(new State());
      return {
        apply: (patch) => decoder.decode(patch),
        size: () => decoder.state.units.size,
        read: (index) => layout.read(decoder.state.units.get(String(index))),
      };
    }

    return { tick, createReceiver };
  }
  const tolerance = isQuantized ? TOLERANCE.ofStep(QUANTIZED_STEP) : TOLERANCE[type];
  return { createSource, tolerance };
}
