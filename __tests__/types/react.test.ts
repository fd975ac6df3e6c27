import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { defineActions, type Entity } from 'rx-world';
import {
  useActions,
  useComponent,
  useComponentEffect,
  useDerived,
  useEntity,
  useQuery,
  useQueryFirst,
  useSystem,
  WorldProvider,
} from 'rx-world/react';
import { compileOnly, Health, Label, populate } from './fixtures';

test('the hooks infer their types from their arguments', () => {
  const { world, hero } = populate();
  const actionsOf = defineActions(() => ({ twice: (n: number) => n * 2 }));
  function Page(): number {
    expectTypeOf(useQuery(Label)).toEqualTypeOf<readonly Entity[]>();
    expectTypeOf(useQueryFirst(Label)).toEqualTypeOf<Entity | undefined>();
    expectTypeOf(useComponent(null, Label)).toEqualTypeOf<Label | undefined>();
    useComponentEffect(hero, Label, (label) =>
      expectTypeOf(label).toEqualTypeOf<Label | undefined>(),
    );
    // @ts-expect-error There is no such phase.
    compileOnly(() => useSystem(() => {}, { phase: 'soon' }));
    // @ts-expect-error A number is not a component.
    compileOnly(() => useEntity(1));
    return useActions(actionsOf).twice(useDerived((read) => read(hero, Health).hp));
  }
  expect(renderToString(createElement(WorldProvider, { world }, createElement(Page)))).toBe('200');
});
