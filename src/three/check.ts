import { World } from '../index';
import { reject } from '../internal';

export function checkWorld(operation: string, world: World): void {
  if (!(world instanceof World)) reject(operation, world, 'a World first');
}
