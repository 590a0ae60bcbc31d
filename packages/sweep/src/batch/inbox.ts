import type { Reply } from './batch.js';

interface Arrival {
  readonly first: number;
  readonly reply: Reply;
}

/** Gathers replies as they come. Racing their promises instead would leak for each slow one. */
export class Inbox {
  /** The replies that have not been collected. */
  awaited = 0;
  private arrivals: Arrival[] = [];
  private failure: { error: unknown } | undefined = undefined;
  private wake = () => {};

  expect(first: number, pending: Promise<Reply>): void {
    this.awaited++;
    pending
      .then(
        (reply) => this.arrivals.push({ first, reply }),
        (error) => {
          this.failure ??= { error };
        },
      )
      .then(() => this.wake());
  }

  /** What has come, or comes within this time. A failure is thrown after the replies before it. */
  async collect(milliseconds: number): Promise<Arrival[]> {
    if (this.arrivals.length === 0 && !this.failure) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        timer = setTimeout(resolve, milliseconds);
      });
      clearTimeout(timer);
    }
    const { arrivals, failure } = this;
    if (failure && arrivals.length === 0) throw failure.error;
    this.arrivals = [];
    this.awaited -= arrivals.length;
    return arrivals;
  }
}
