import { provideHttpClient, withFetch } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners, type ApplicationConfig } from '@angular/core';
import { provideRouter, withComponentInputBinding, type Routes } from '@angular/router';
import { provideWorld } from 'rx-world/angular';
import { Board } from './ui/board';
import { IssueDetail } from './ui/issue-detail';
import { IssueList } from './ui/issue-list';
import { NewIssue } from './ui/new-issue';

// The panel is a child route, so the list keeps its search and its scroll position.
const panels: Routes = [
  { path: 'new', component: NewIssue },
  { path: ':id', component: IssueDetail },
];

const routes: Routes = [
  { path: 'issues', title: 'Issues · Tracker', component: IssueList, children: panels },
  { path: 'board', title: 'Board · Tracker', component: Board, children: panels },
  { path: '**', redirectTo: 'issues' },
];

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideHttpClient(withFetch()),
    provideRouter(routes, withComponentInputBinding()),
    provideWorld(),
  ],
};
