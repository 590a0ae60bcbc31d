import type { Iteration } from '@superbasic/sqp';
import type { MinorIteration } from '@superbasic/sqp/internal';
import type { History, Point, Progress, Sample } from '../protocol.js';

/** Called often during a run. It may pass the progress on, and returns true to stop the run. */
export type Pulse = (progress?: () => Progress) => boolean;

const MOST_KEPT = 400;

/** An evenly thinned record of any number of items, which always has the first and the last. */
export class Thinned<Item> {
  #kept: Item[] = [];
  #last: Item | undefined;
  #count = 0;
  #stride = 1;

  add(item: Item): void {
    const isKept = this.#count++ % this.#stride === 0;
    this.#last = isKept ? undefined : item;
    if (!isKept || this.#kept.push(item) <= MOST_KEPT) return;
    this.#kept = this.#kept.filter((_, k) => k % 2 === 0);
    this.#stride *= 2;
  }

  get items(): Item[] {
    return this.#last === undefined ? [...this.#kept] : [...this.#kept, this.#last];
  }
}

/** Keeps what the plots need from the solver's events. */
export class Recorder {
  readonly path = new Thinned<Point>();
  readonly #majors = new Thinned<Sample>();
  readonly #minors = new Thinned<Sample>();
  readonly #latest = { iterations: 0, minorIterations: 0, evaluations: 0, objective: Number.NaN };

  constructor(private readonly kind: History['kind']) {}

  major({ iteration, x, feasibility, optimality, objective, evaluations }: Iteration): void {
    Object.assign(this.#latest, { iterations: iteration, evaluations, objective });
    this.#majors.add({ iteration, feasibility, optimality });
    if (x.length === 2) this.path.add([x[0], x[1]]);
  }

  minor(record: MinorIteration): void {
    const { iteration, infeasibilitySum, reducedCost, reducedGradientNorm } = record;
    this.#latest.minorIterations = iteration;
    this.#minors.add({
      iteration,
      feasibility: infeasibilitySum,
      optimality: Math.max(Math.abs(reducedCost), reducedGradientNorm),
    });
  }

  readonly progress = (): Progress => {
    const { kind } = this;
    const samples = (kind === 'major' ? this.#majors : this.#minors).items;
    return { ...this.#latest, history: { kind, samples } };
  };
}
