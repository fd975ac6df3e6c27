import type { Observable } from 'rxjs';
import { builtInSortOf, shallowCopy } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import { concerns, type Change } from '../changes/change';
import { restoreOld } from '../changes/edit';
import { expectType } from '../component/expect-type';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import type { Store } from '../storage/store';
import { stream } from './queued-subscriber';

/** Something that happened to one component of one entity. */
export interface ComponentEvent<T> {
  /** The entity that has or had the component. */
  readonly entity: Entity;
  /** For a relation: where the link points. */
  readonly target?: Entity;
  /** The live value, or the one that was removed. */
  readonly component: T;
  /**
   * For a change: the component that was replaced, or a shallow copy with the fields or items as they
   * were before `set` or `update`. Absent after `changed`, which does not know them.
   */
  readonly previous?: T;
}

/** The changes of one sort to every component that answers to a type. */
export function componentEvents<T extends object>(
  { queue, changes }: Store,
  type: ComponentType<T>,
  op: Change['op'],
): Observable<ComponentEvent<T>> {
  expectType('watch a component', type);
  return stream(queue, (output) =>
    output.addTeardown(
      changes.listen({
        wants: { type },
        // Only a change of fields has an event object to pay for.
        onEdit: op === 'change' ? undefined : () => {},
        onChange(change) {
          if (change.op !== op || (change.target && !concerns(change, type))) return;
          output.emit(toEvent(change) as ComponentEvent<T>);
        },
        followsFields: op === 'change',
        wantsEnterAndLeave: op !== 'change',
      }),
    ),
  );
}

function toEvent(change: Change): ComponentEvent<object> {
  const { entity, value, edits, items, replaced, target } = change;
  let previous = replaced?.value;
  const sort = (edits || items) && builtInSortOf(value);
  if (sort && sort !== 'Opaque') {
    previous = shallowCopy(value);
    restoreOld(previous as Fields, change);
  } else if (edits && !sort) {
    const fields: Record<string, unknown> = { ...value };
    for (const { key, was } of edits) fields[key] = was;
    Object.assign(fields, change.directWrites);
    previous = Object.setPrototypeOf(fields, Object.getPrototypeOf(value) as object) as object;
  }
  return { entity, component: value, ...(previous && { previous }), ...(target && { target }) };
}
