// The recipes of docs/data/lists.md, against the libraries that they are for.
import { pause, start } from '../../bindings/angular/support';
import { HttpClient, httpResource, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { DestroyRef, effect, inject, signal, type WritableSignal } from '@angular/core';
import { takeUntilDestroyed, toObservable } from '@angular/core/rxjs-interop';
import { describe, expect, test } from '@jest/globals';
import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { createList, type RecordList } from 'rx-world';
import { stateSignal } from 'rx-world/angular';
import { catchError, EMPTY, switchMap } from 'rxjs';
import { record } from '../../helpers';
import { idsOf, Issue, issues, setUp, type IssueDto } from './issues';

function feedFromHttpClient(list: RecordList<IssueDto>, page: WritableSignal<number>): void {
  const http = inject(HttpClient);
  toObservable(page)
    .pipe(
      switchMap((page) =>
        http.get<IssueDto[]>('/api/issues', { params: { page } }).pipe(catchError(() => EMPTY)),
      ),
      takeUntilDestroyed(),
    )
    .subscribe((records) => list.replace(records));
}

function feedFromHttpResource(list: RecordList<IssueDto>, page: WritableSignal<number>): void {
  const response = httpResource<IssueDto[]>(() => `/api/issues?page=${page()}`);
  effect(() => {
    if (response.hasValue()) list.replace(response.value());
  });
}

describe.each([
  ['HttpClient', feedFromHttpClient],
  ['httpResource', feedFromHttpResource],
])('a list that is fed from %s', (_name, feed) => {
  async function openFirstPage() {
    const { world, byId } = setUp();
    const { app, run } = await start([provideHttpClient(), provideHttpClientTesting()]);
    const list = createList(byId);
    const page = signal(1);
    const entities = run(() => {
      inject(DestroyRef).onDestroy(() => list.dispose());
      feed(list, page);
      return stateSignal(list.entities$);
    });
    const request = (number: number) => {
      page.set(number);
      app.tick();
      return app.injector.get(HttpTestingController).expectOne(`/api/issues?page=${number}`);
    };
    const shown = async (): Promise<string> => {
      await pause();
      app.tick();
      return idsOf(entities());
    };
    request(1).flush(issues(2, 1));
    expect(await shown()).toBe('2,1');
    return { world, app, request, shown };
  }

  test('keeps the old page while it loads, and shows only the last page that was asked for', async () => {
    const { world, request, shown } = await openFirstPage();
    const second = request(2);
    const third = request(3);
    expect(second.cancelled).toBe(true);
    expect(await shown()).toBe('2,1');
    third.flush(issues(6, 5));
    expect(await shown()).toBe('6,5');
    expect(world.size).toBe(2);
  });

  test('keeps its page after a failed request, and goes on', async () => {
    const { request, shown } = await openFirstPage();
    request(2).flush('', { status: 500, statusText: 'Server Error' });
    expect(await shown()).toBe('2,1');
    request(3).flush(issues(5));
    expect(await shown()).toBe('5');
  });

  test('lets go of its entities and its request with its injector', async () => {
    const { world, app, request } = await openFirstPage();
    const second = request(2);
    app.destroy();
    expect(second.cancelled).toBe(true);
    expect(world.size).toBe(0);
  });
});

describe('a list that is fed from TanStack Query', () => {
  function observeFirstPage() {
    const { byId } = setUp();
    const list = createList(byId);
    const requests = new Map<number, (reply: IssueDto[] | Error) => void>();
    const pageQuery = (page: number) => ({
      queryKey: ['issues', page],
      queryFn: () =>
        new Promise<IssueDto[]>((resolve, reject) => {
          requests.set(page, (reply) => (reply instanceof Error ? reject(reply) : resolve(reply)));
        }),
      structuralSharing: false,
    });
    const client = new QueryClient({
      defaultOptions: { queries: { retry: false, gcTime: Infinity } },
    });
    const observer = new QueryObserver(client, pageQuery(1));
    let lastData: unknown;
    observer.subscribe(({ data, isSuccess, isFetchedAfterMount }) => {
      if (!isSuccess || !isFetchedAfterMount || data === lastData) return;
      lastData = data;
      list.replace(data);
    });
    return {
      byId,
      observer,
      log: record(list.entities$, idsOf),
      open: (page: number) => observer.setOptions(pageQuery(page)),
      title: () => byId.get(1)!.require(Issue).title,
      async reply(page: number, reply: IssueDto[] | Error) {
        await pause();
        requests.get(page)!(reply);
        await pause();
      },
    };
  }

  test('shows the last page that was asked for, whichever reply comes last', async () => {
    const { byId, log, open, reply } = observeFirstPage();
    open(2);
    open(3);
    await reply(1, issues(2, 1));
    await reply(3, issues(6, 5));
    await reply(2, issues(4, 3));
    expect(log).toEqual(['', '6,5']);
    expect(byId.size).toBe(2);
  });

  test('keeps a push while it refetches, and then takes the response, even an unchanged one', async () => {
    const { byId, observer, reply, title } = observeFirstPage();
    await reply(1, [{ id: 1, title: 'fetched' }]);
    byId.upsert({ id: 1, title: 'pushed' });
    void observer.refetch();
    await pause();
    expect(title()).toBe('pushed');
    await reply(1, [{ id: 1, title: 'fetched' }]);
    expect(title()).toBe('fetched');
  });

  test('never writes a cached page over newer data, even if its refetch fails', async () => {
    const { observer, open, reply, title } = observeFirstPage();
    await reply(1, [{ id: 1, title: 'old' }]);
    open(2);
    await reply(2, [{ id: 1, title: 'new' }]);
    open(1);
    await reply(1, new Error('500'));
    expect(title()).toBe('new');
    void observer.refetch();
    await pause();
    expect(title()).toBe('new');
    await reply(1, [{ id: 1, title: 'newest' }]);
    expect(title()).toBe('newest');
  });
});
