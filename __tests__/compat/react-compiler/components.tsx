// React Compiler memoises everything in this file. Nothing here is memoised by hand.
import { useState } from 'react';
import { component, type Entity, type View } from 'rx-world';
import { useComponent, useEventStream, useRows, useSnapshot } from 'rx-world/react';
import type { Observable } from 'rxjs';

export const Issue = component('Issue', { title: '', rank: 0 });

interface Titled {
  readonly title: string;
}

/** The title of each `Title` that was rendered. */
export const renderedTitles: string[] = [];

function logged(title: string): string {
  renderedTitles.push(title);
  return title;
}

function Title({ issue }: { issue: Titled | undefined }) {
  return <b>{issue && logged(issue.title)}</b>;
}

export function SnapshotCard({ entity }: { entity: Entity | undefined }) {
  return <Title issue={useSnapshot(entity, Issue)} />;
}

export function LiveCard({ entity }: { entity: Entity }) {
  return <Title issue={useComponent(entity, Issue)} />;
}

export function UncompiledLiveCard({ entity }: { entity: Entity }) {
  'use no memo';
  return <b>{useComponent(entity, Issue)?.title}</b>;
}

export function List({ view }: { view: View<unknown, Titled & { rank: number }> }) {
  const rows = useRows(view);
  return (
    <p>
      {rows.map((row) => (
        <Title key={row.rank} issue={row} />
      ))}
    </p>
  );
}

export function Counter({ event$, step }: { event$: Observable<unknown>; step: number }) {
  const [count, setCount] = useState(0);
  useEventStream(
    () => event$,
    () => setCount(count + step),
    [event$],
  );
  return <b>{count}</b>;
}
