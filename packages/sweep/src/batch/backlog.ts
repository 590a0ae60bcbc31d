import { type CaseTable, valuesIn } from '../cases/table.js';
import { batchLimits } from '../options.js';
import type { Chunk, Reply } from './batch.js';

/** Long enough to hide the cost of sending a chunk, and short enough that a kill loses little. */
const CHUNK_SECONDS = 0.1;

interface Work {
  readonly count: number;
  /** A chunk begins at a multiple of this. */
  readonly chain: number;
  isDone(index: number): boolean;
  readonly table?: CaseTable;
}

/** The starts or cases that are still to be handed out, cut into chunks as their speed shows. */
export class Backlog {
  private next = 0;
  private left = 0;
  /** Of the latest replies, with the older ones counting for less. */
  private seconds = 0;
  private solves = 0;
  private largest = 0;

  constructor(private readonly work: Work) {
    for (let index = 0; index < work.count; index++) if (!work.isDone(index)) this.left++;
  }

  get isEmpty(): boolean {
    return this.left <= 0;
  }

  /** What one thread would need for the rest. It is 0 until there has been a reply. */
  get secondsLeft(): number {
    return this.solves > 0 ? (this.left * this.seconds) / this.solves : 0;
  }

  record({ outcomes, seconds }: Reply): void {
    this.seconds = this.seconds / 2 + seconds;
    this.solves = this.solves / 2 + outcomes.length;
    this.largest = Math.max(this.largest, outcomes.length);
  }

  /** The next chunk, for one of so many `takers`. */
  take(takers: number): Chunk {
    const { count, chain, isDone, table } = this.work;
    while (isDone(this.next)) this.next++;
    const first = this.next - (this.next % chain);
    const most = Math.min(
      count,
      first + chain * Math.max(1, Math.floor(this.size(takers) / chain)),
    );
    let end = Math.min(count, first + chain);
    while (end < most && !isDone(end)) end = Math.min(count, end + chain);
    for (; this.next < end; this.next++) if (!isDone(this.next)) this.left--;
    return { first, count: end - first, values: table ? valuesIn(table, first, end - first) : [] };
  }

  /** Chunks grow by steps, in case the first solves were quick ones, and shrink towards the end. */
  private size(takers: number): number {
    const timely = this.seconds > 0 ? (CHUNK_SECONDS * this.solves) / this.seconds : Infinity;
    return Math.min(timely, 4 * this.largest, this.left / takers, batchLimits.chunk);
  }
}
