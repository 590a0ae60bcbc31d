import type { Pattern } from '@superbasic/sparse-la';
import { seededRandom } from '../../random.js';
import type { Steps } from '../../requests.js';
import { clamp } from '../../vectors.js';
import { Halt, type Oracle } from '../oracle.js';
import { perturbed } from '../perturbation.js';
import { newEvaluation } from '../point.js';
import type { Evaluation } from '../statement.js';
import type { Box } from '../structure.js';

const BASE_POINTS = 2;
const MOST_TRIES = 20;

/**
 * Finds the Jacobian's pattern by moving each variable in turn from random points, where no
 * derivative vanishes by chance.
 */
export class PatternDetector {
  private readonly rowsOf: Set<number>[];
  private entries = 0;
  private readonly base: Evaluation;
  private readonly moved: Evaluation;

  constructor(
    private readonly box: Box,
    private readonly oracle: Oracle,
  ) {
    this.rowsOf = Array.from({ length: box.n }, () => new Set());
    this.base = newEvaluation(box.n, box.m, 0);
    this.moved = newEvaluation(box.n, box.m, 0);
  }

  /** Looks near `centre`, and returns whether that added to the pattern. */
  *explore(centre: ArrayLike<number>): Steps<boolean> {
    const { box, oracle, base } = this;
    const before = this.entries;
    const random = seededRandom();
    try {
      for (let attempt = 1, found = 0; attempt <= MOST_TRIES && found < BASE_POINTS; attempt++) {
        const x = perturbed(centre, box, attempt, random);
        yield* oracle.evaluate(x, base, false);
        if (!base.constraints.every(Number.isFinite)) continue;
        found++;
        for (let j = 0; j < box.n; j++) yield* this.move(x, j);
      }
    } catch (halt) {
      if (!(halt instanceof Halt)) throw halt;
      // The oracle stays halted, so the attempt that this calls for will end the run and say why.
      return true;
    }
    return this.entries > before;
  }

  pattern(): Pattern {
    const rows = this.rowsOf.flatMap((set) => [...set]);
    const columns = this.rowsOf.flatMap((set, j) => Array.from(set, () => j));
    // A row that nothing moves is a constant, which is read only if the row has an entry.
    const seen = new Set(rows);
    for (let i = 0; i < this.box.m; i++) {
      if (seen.has(i)) continue;
      rows.push(i);
      columns.push(0);
    }
    return { rows, columns };
  }

  private *move(x: Float64Array, j: number): Steps<void> {
    const { base, moved } = this;
    const { m, lower, upper } = this.box;
    if (lower[j] === upper[j]) return;
    const kept = x[j];
    const side = upper[j] - kept >= kept - lower[j] ? 1 : -1;
    x[j] = clamp(kept + side * 0.01 * (1 + Math.abs(kept)), lower[j], upper[j]);
    yield* this.oracle.evaluate(x, moved, false);
    x[j] = kept;
    for (let i = 0; i < m; i++) {
      if (moved.constraints[i] === base.constraints[i] || this.rowsOf[j].has(i)) continue;
      this.rowsOf[j].add(i);
      this.entries++;
    }
  }
}
