export { checkWrites, type CheckWritesOptions } from './check-writes';
