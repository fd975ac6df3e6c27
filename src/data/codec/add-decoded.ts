import type { ComponentType, Entity } from '../../index';
import type { Fields } from '../../internal';
import { deletedFieldsOf } from './deleted-fields';
import type { RegisteredType } from './registered-type';

type Callable = (first?: object, second?: object) => object;

/** What `entity.add` takes for a decoded value. Only `addDecoded` keeps `undefined` and deleted fields. */
export function toComponentInput(
  { sort, valueSort, type }: RegisteredType,
  value: object,
  target?: Entity,
): object {
  if (sort === 'relation')
    return (type as unknown as Callable)(target, valueSort === 'tag' ? undefined : value);
  return sort === 'class' || sort === 'symbol' || sort === 'tag' || sort === 'states'
    ? value
    : (type as unknown as Callable)(value);
}

/** Adds a decoded component, or a link to `target`. */
export function addDecoded(
  entity: Entity,
  registered: RegisteredType,
  value: object,
  target?: Entity,
): void {
  const input = toComponentInput(registered, value, target);
  entity.addComponent(input);
  if (registered.valueSort !== 'record') return;
  // Adding a record takes a field that is `undefined` to mean its default.
  const undefinedKeys = Object.keys(value).filter((key) => (value as Fields)[key] === undefined);
  if (undefinedKeys.length === 0) return;
  const type = (target ? input : registered.type) as ComponentType<Fields>;
  const record = entity.require(type);
  for (const key of undefinedKeys) {
    if (deletedFieldsOf(value).includes(key)) Reflect.deleteProperty(record, key);
    else record[key] = undefined;
  }
  // Indexes saw the default values as the record was added, so they must look again.
  if (entity.isAlive) entity.changed(type);
}
