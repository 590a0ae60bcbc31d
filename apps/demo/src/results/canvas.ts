type Drawing = (width: number) => Element[];

/** A place for a figure. It draws at most once a frame, and again when its width changes. */
export class Canvas {
  #drawing: Drawing | undefined;
  #width = 0;
  #frame = 0;

  constructor(private readonly host: HTMLElement) {
    new ResizeObserver(() => {
      if (this.#drawing && host.clientWidth !== this.#width) this.draw(this.#drawing);
    }).observe(host);
  }

  draw(drawing: Drawing): void {
    const { host } = this;
    this.#drawing = drawing;
    host.ariaBusy = 'true';
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => {
      this.#width = host.clientWidth;
      const parts = drawing(this.#width);
      // A figure that updates itself in place keeps its focus and its pointer.
      const kept = parts[0] === host.firstChild ? 1 : 0;
      for (const old of Array.from(host.children).slice(kept)) old.remove();
      host.append(...parts.slice(kept));
      host.ariaBusy = 'false';
    });
  }

  clear(): void {
    cancelAnimationFrame(this.#frame);
    this.#drawing = undefined;
    this.host.replaceChildren();
    this.host.ariaBusy = 'false';
  }
}
