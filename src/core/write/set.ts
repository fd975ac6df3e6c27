import { builtInSortOf } from '../../support/values/built-ins';
import type { ComponentType, Patch } from '../component/types';
import type { Entity } from '../entity/entity';
import type { Fields } from '../changes/change';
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
  if ((kind.mayBeBuiltIn || kind.links) && builtInSortOf(value)) setBuiltIn(entity, type, patch);
  else if (typeof patch === 'function') runUpdater(entity, type, patch as Updater);
  else writeFields(store, entity, type, kind, value, patch);
}
