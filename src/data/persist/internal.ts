// What the bindings need beyond the public API. This is not an entry point.
export { StoredPart } from './autosave/stored-part';
