import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { component, createIndex, World, type Entity } from 'rx-world';
import { compileOnly } from './fixtures';

const Todo = component('Todo', { id: 0, title: '' });

test('an index is typed by its key and by whether it is unique', () => {
  const world = new World();
  const byTitle = createIndex(world, Todo, (todo) => todo.title || undefined);
  const byId = createIndex(world, Todo, (todo) => todo.id, { unique: true });
  expectTypeOf(byTitle.get('a')).toEqualTypeOf<readonly Entity[]>();
  expectTypeOf(byTitle.keys()).toEqualTypeOf<string[]>();
  expectTypeOf(byId.get(1)).toEqualTypeOf<Entity | undefined>();
  expect(byTitle).not.toHaveProperty('upsert');
  compileOnly(() => [
    // @ts-expect-error the key is a number
    byId.get('1'),
    // @ts-expect-error the title is a string
    byId.upsert({ id: 1, title: 2 }),
  ]);
});
