export { derive$, type DeriveOptions } from './derive';
export type { Derived, Read } from './read';
