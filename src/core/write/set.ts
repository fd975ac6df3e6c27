import { builtInSortOf } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import type { ComponentType, Patch } from '../component/types';
import type { Entity } from '../entity/entity';
import { archetypeOf, valueAt } from '../storage/entity-data';
import { requireSlot, writeFields } from './fields';
import { setBuiltIn } from './set-built-in';
import { runUpdater, type Updater } from './updater';

/** Picks the write that suits the patch and the component. */
export function setComponent(entity: Entity, type: ComponentType, patch: Patch<object>): void {
  const slot = requireSlot(entity, type, 'set');
  const { kinds, store } = archetypeOf(entity);
  const kind = kinds[slot];
  const value = valueAt(entity, slot, type) as Fields;
  if (kind.mayBeBuiltIn && builtInSortOf(value)) setBuiltIn(entity, type, patch);
  else if (typeof patch === 'function') runUpdater(entity, type, patch as Updater);
  else writeFields(store, entity, type, kind, value, patch);
}
