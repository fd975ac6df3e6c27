import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  input,
  viewChild,
} from '@angular/core';
import { ActivatedRoute, Router } from '@angular/router';

/** The frame of a child route. It takes the focus, and gives it back when it closes. */
@Component({
  selector: 'app-panel',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'region', 'aria-labelledby': 'panel-heading', '(keydown.escape)': 'close()' },
  template: `
    <div class="actions">
      <h2 #title id="panel-heading" tabindex="-1">{{ heading() }}</h2>
      <button (click)="close()">Close</button>
    </div>
    <ng-content />
  `,
})
export class Panel {
  readonly heading = input.required<string>();
  /** The panel takes the focus again for each new subject. */
  readonly subject = input<unknown>();

  private readonly route = inject(ActivatedRoute);
  private readonly router = inject(Router);
  private readonly title = viewChild.required<ElementRef<HTMLElement>>('title');
  private opener?: HTMLElement;

  constructor() {
    afterRenderEffect(() => {
      if (this.opener && !this.subject()) return;
      this.opener = document.activeElement as HTMLElement;
      this.title().nativeElement.focus();
    });
  }

  async close(): Promise<void> {
    await this.router.navigate(['..'], { relativeTo: this.route });
    this.opener?.focus();
  }
}
