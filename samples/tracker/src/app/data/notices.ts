import { HttpErrorResponse } from '@angular/common/http';
import { Injectable, signal } from '@angular/core';
import type { ApiError } from '../../../server/api';

export interface Notice {
  readonly text: string;
  readonly retry?: () => void;
}

/** Messages that stay until the user dismisses them, newest first. */
@Injectable({ providedIn: 'root' })
export class Notices {
  readonly all = signal<readonly Notice[]>([]);

  show(text: string, retry?: () => void): void {
    this.all.update((notices) => [{ text, retry }, ...notices]);
  }

  showFailure(action: string, error: unknown, retry?: () => void): void {
    this.show(`Could not ${action}. ${reasonOf(error)}`, retry);
  }

  dismiss(notice: Notice): void {
    this.all.update((notices) => notices.filter((other) => other !== notice));
  }
}

function reasonOf(error: unknown): string {
  if (!(error instanceof HttpErrorResponse))
    return error instanceof Error ? error.message : String(error);
  if (error.status === 0) return 'The server cannot be reached.';
  return (error.error as Partial<ApiError> | null)?.message ?? error.message;
}
