export { defineEvent, type EventDefinition, type EventOptions } from './define-event';
export { emit } from './emit';
export type { EmittedEvent } from './emitted-event';
export { createEventReader, type EventReader, type PolledEvent } from './event-reader';
export { events$ } from './event-stream';
