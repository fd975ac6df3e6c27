import { LiveAnnouncer } from '@angular/cdk/a11y';
import { DragDropModule, type CdkDragDrop } from '@angular/cdk/drag-drop';
import { CdkScrollable } from '@angular/cdk/scrolling';
import { DecimalPipe } from '@angular/common';
import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
} from '@angular/core';
import { RouterLink, RouterOutlet } from '@angular/router';
import type { Entity } from 'rx-world';
import { statuses, type Status } from '../../../server/api';
import { BoardPages } from '../data/board-pages';
import { Editor } from '../data/editor';
import { IssueStore } from '../data/issue-store';
import { Issue, statusNames } from '../data/model';
import { IssueSummary } from './issue-summary';

@Component({
  selector: 'app-board',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [CdkScrollable, DecimalPipe, DragDropModule, IssueSummary, RouterLink, RouterOutlet],
  host: { class: 'page', '(document:pointerdown)': 'focused = undefined' },
  templateUrl: './board.html',
})
export class Board {
  private readonly announcer = inject(LiveAnnouncer);
  private readonly editor = inject(Editor);
  private readonly element: HTMLElement = inject(ElementRef).nativeElement;
  private readonly board = inject(BoardPages);
  protected readonly totals = inject(IssueStore).totals;
  protected readonly statusNames = statusNames;
  /** The card that the keyboard was last on. */
  protected focused?: Entity;

  protected readonly columns = computed(() =>
    this.board.columns.map((pages, index) => ({
      pages,
      status: pages.status,
      previous: statuses[index - 1] as Status | undefined,
      next: statuses[index + 1] as Status | undefined,
      cards: this.board.cards().filter((card) => card.status === pages.status),
    })),
  );

  constructor() {
    // A card that changes its column is a new element, which has to take over the focus.
    afterRenderEffect(() => {
      const card = this.board.cards().find(({ entity }) => entity === this.focused);
      if (!card || document.activeElement !== document.body) return;
      this.element.querySelector<HTMLElement>(`[data-id="${card.id}"] a`)?.focus();
    });
  }

  protected drop({
    item,
    container,
    previousContainer,
  }: CdkDragDrop<Status, Status, Entity>): void {
    if (container !== previousContainer) this.move(item.data, container.data);
  }

  protected move(entity: Entity, status: Status | undefined): void {
    if (!status) return;
    const { id, title } = entity.require(Issue);
    this.editor.edit(id, { status });
    void this.announcer.announce(`Moved “${title}” to ${statusNames[status]}`);
  }
}
