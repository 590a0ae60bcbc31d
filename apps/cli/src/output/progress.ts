import { terminal } from '../threads/terminal.js';

const REDRAW_MILLISECONDS = 100;

/** The live line on a terminal. A solve that ends quickly never shows one. */
export class Progress {
  private readonly began = performance.now();
  private drawn = this.began;

  /** `describe` is called only when it is time to redraw. */
  update(describe: () => string): void {
    const now = performance.now();
    if (now - this.drawn < REDRAW_MILLISECONDS) return;
    this.drawn = now;
    terminal.showStatus(`${((now - this.began) / 1000).toFixed(1)} s  ${describe()}`);
  }
}
