import type { Pattern } from '@superbasic/sparse-la';
import type { Oracle } from '../functions/oracle.js';
import { newEvaluation } from '../functions/point.js';
import type { Box } from '../functions/structure.js';
import { seededRandom } from '../random.js';
import type { Steps } from '../requests.js';
import { perturbed } from '../start/perturbation.js';
import { clamp } from '../vectors.js';

const BASE_POINTS = 2;
const MOST_TRIES = 20;

/**
 * Finds the Jacobian's pattern by moving each variable in turn from random points near the start,
 * where no derivative vanishes by chance. If no such point is defined, the pattern is dense.
 */
export function* detectPattern(start: ArrayLike<number>, box: Box, oracle: Oracle): Steps<Pattern> {
  const { n, m, lower, upper } = box;
  const random = seededRandom();
  const base = newEvaluation(n, m, 0);
  const moved = newEvaluation(n, m, 0);
  const rowsOf = Array.from({ length: n }, () => new Set<number>());
  let found = 0;
  for (let attempt = 1; attempt <= MOST_TRIES && found < BASE_POINTS; attempt++) {
    const x = perturbed(start, box, attempt, random);
    yield* oracle.evaluate(x, base, false);
    if (!base.constraints.every(Number.isFinite)) continue;
    found++;
    for (let j = 0; j < n; j++) {
      if (lower[j] === upper[j]) continue;
      const kept = x[j];
      const side = upper[j] - kept >= kept - lower[j] ? 1 : -1;
      x[j] = clamp(kept + side * 0.01 * (1 + Math.abs(kept)), lower[j], upper[j]);
      yield* oracle.evaluate(x, moved, false);
      x[j] = kept;
      for (let i = 0; i < m; i++)
        if (moved.constraints[i] !== base.constraints[i]) rowsOf[j].add(i);
    }
  }

  const rows: number[] = [];
  const columns: number[] = [];
  const add = (i: number, j: number) => rows.push(i) && columns.push(j);
  rowsOf.forEach((set, j) => {
    for (const i of found > 0 ? set : base.constraints.keys()) add(i, j);
  });
  // A row that nothing moves is a constant, which is read only if the row has an entry.
  const seen = new Set(rows);
  for (let i = 0; i < m && n > 0; i++) if (!seen.has(i)) add(i, 0);
  return { rows, columns };
}
