import { component, World } from 'rx-world';
import { autosave, createRegistry, indexedDbStorage } from 'rx-world/persist';

const Note = component('Note', { text: '', padding: '' });
const world = new World();
const saver = autosave(world, createRegistry({ Note }), {
  key: 'notes',
  storage: location.search === '?IndexedDB' ? indexedDbStorage() : undefined,
  debounceMs: 60_000,
});

const tab = {
  saver,
  ids: () => world.query(Note).entities.map(({ id }) => id),
  texts: () => world.query(Note).entities.map((note) => note.require(Note).text),
  write(text: string, size = 0): void {
    const note = world.query(Note).entities[0] ?? world.spawn(Note);
    note.set(Note, { text, padding: 'x'.repeat(size) });
  },
};

declare global {
  var notes: typeof tab;
}
globalThis.notes = tab;
