import { definedKind } from '../../core/component/type-keys';
import type { AnyRelation } from '../../core/component/types';
import { reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import type { RelationKind } from '../relation/relation-kind';

const OPERATION = 'define an event';

declare const DATA: unique symbol;

/** Settings for `defineEvent`. */
export interface EventOptions {
  /** The relation along which the event goes from its target to the target's ancestors. */
  readonly bubbles?: AnyRelation;
}

/** A sort of event, which `emit` and `events$` name. It belongs to no world. */
export interface EventDefinition<Data = void> {
  /** What errors call the event. */
  readonly name: string;
  /** Carries the type of the event's data. It exists in the types alone. */
  readonly [DATA]: (data: Data) => Data;
}

let definitionCount = 0;

/** The object behind an `EventDefinition`. */
export class EventType {
  readonly id = definitionCount++;

  constructor(
    readonly name: string,
    readonly bubbles: RelationKind | undefined,
  ) {}

  /** Keeps a framework from wrapping the definition in a proxy, which would be another definition. */
  get [Symbol.toStringTag](): string {
    return 'EventDefinition';
  }
}

/** Defines an event with data of the type `Data`, or without data. Each call makes a distinct event. */
export function defineEvent<Data = void>(
  name: string,
  options: EventOptions = {},
): EventDefinition<Data> {
  if (typeof name !== 'string' || name === '') reject(OPERATION, name, 'a name');
  checkOptions(OPERATION, options, ['bubbles']);
  const { bubbles } = options;
  const kind = bubbles === undefined ? undefined : bubblingKind(name, bubbles);
  return new EventType(name, kind) as unknown as EventDefinition<Data>;
}

/** Unlike `relationKind`, this keeps relations out of the bundle of a program that has none. */
function bubblingKind(name: string, relation: unknown): RelationKind {
  const kind = definedKind(relation);
  if (kind?.hasTargets() && kind.type === relation) return kind as RelationKind;
  reject(`make ${name} bubble`, relation, 'a relation', 'INVALID_TYPE');
}

/** Throws unless `defineEvent` made `definition`. */
export function eventTypeOf(operation: string, definition: unknown): EventType {
  if (definition instanceof EventType) return definition;
  reject(operation, definition, 'an event from defineEvent', 'INVALID_TYPE');
}
