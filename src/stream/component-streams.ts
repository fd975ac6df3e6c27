import type { Observable } from 'rxjs';
import { expectType } from '../component/kind';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { concerns, type Change } from '../record/change';
import type { Store } from '../storage/store';
import { stream } from './sink';

/** Something that happened to one component of one entity. */
export interface ComponentEvent<T> {
  /** The entity that has or had the component. */
  readonly entity: Entity;
  /** For a relation: where the link points. */
  readonly target?: Entity;
  /** The live value, or the one that was removed. */
  readonly component: T;
  /**
   * For a change: the component that was replaced, or a shallow copy with the fields as they were
   * before `set` or `update`. Absent after `changed`, which does not know them.
   */
  readonly previous?: T;
}

/** The changes of one sort to every component that answers to a type. */
export function componentEvents<T extends object>(
  { queue, journal }: Store,
  type: ComponentType<T>,
  op: Change['op'],
): Observable<ComponentEvent<T>> {
  expectType('watch a component', type);
  return stream(queue, (sink) =>
    sink.own(
      journal.tap(
        (kind) => kind.answers(type),
        (change) =>
          change.op === op &&
          (!change.target || concerns(change, type)) &&
          sink.emit(toEvent(change) as ComponentEvent<T>),
        op === 'change',
      ),
    ),
  );
}

function toEvent({ entity, value, edits, replaced, target }: Change): ComponentEvent<object> {
  let previous = replaced?.value;
  if (edits) {
    const fields: Record<string, unknown> = { ...value };
    for (const { key, was } of edits) fields[key] = was;
    previous = Object.setPrototypeOf(fields, Object.getPrototypeOf(value) as object) as object;
  }
  return { entity, component: value, ...(previous && { previous }), ...(target && { target }) };
}
