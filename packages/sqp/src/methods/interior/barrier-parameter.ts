import { clamp } from '../../vectors.js';

/** The iterations over which the error must fall, for mu to stay free. */
const MEMORY = 4;
/** Once it is held: the multiple of mu to which the error must fall, and mu's own fall after that. */
const CENTRED = 10;
const FALL = 0.2;
/** The least share of the complementarity that one step aims to leave. */
const LEAST_CENTRING = 0.01;
/**
 * A mu that is far below the violation would pin the iterate to its bounds too soon. The least
 * violation so far counts, as a fall in mu causes some itself, and mu would go round in circles.
 */
const SAFEGUARD = 1e-3;

/**
 * Chooses mu (Nocedal, Wächter and Waltz, 2009). While the error keeps falling it is free to follow
 * Mehrotra's rule. Otherwise it is held until its barrier problem is roughly solved. All is in the
 * objective's unit.
 */
export class BarrierParameter {
  value: number;
  isFree = true;
  private least = 0;
  private leastViolation = 1;
  private readonly errors: number[] = [];

  constructor(
    private readonly smallest: number,
    private readonly largest: number,
  ) {
    this.value = largest / CENTRED;
  }

  /** Returns whether mu may change. `errorFor` gives the error of the barrier problem for a mu. */
  review(
    errorFor: (mu: number) => number,
    average: number,
    violation: number,
    isShifted: boolean,
  ): boolean {
    const { errors, largest } = this;
    this.leastViolation = Math.min(this.leastViolation, violation);
    // A shifted step lowers the complementarity however little it moves, so mu waits for the error.
    const waiting = isShifted ? Math.min(this.value, errorFor(average)) : 0;
    const least = Math.max(this.smallest, SAFEGUARD * largest * this.leastViolation, waiting);
    this.least = least;
    const error = errorFor(0);
    const hasFallen = errors.length < MEMORY || error < Math.max(...errors);
    if (this.isFree && !hasFallen) {
      this.isFree = false;
      this.value = clamp(0.8 * average, least, largest);
      return true;
    }
    const before = this.value;
    if (this.value < least / CENTRED) this.value = least;
    while (!this.isFree && this.value > least && errorFor(this.value) <= CENTRED * this.value) {
      this.value = Math.max(least, Math.min(FALL * this.value, this.value ** 1.5));
      this.isFree = hasFallen;
    }
    if (this.isFree && errors.push(error) > MEMORY) errors.shift();
    return this.isFree || this.value !== before;
  }

  /** From the average complementarity now, and after the step that aims at none. */
  probe(average: number, predicted: number): void {
    const centring = clamp((predicted / average) ** 3, LEAST_CENTRING, 1);
    this.value = clamp(centring * average, this.least, this.largest);
  }
}
