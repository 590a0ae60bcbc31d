import { reals } from '@superbasic/sparse-la/internal';
import type { Steps } from '../requests.js';
import { clamp, excess } from '../vectors.js';
import type { Examination } from './examination.js';
import { rowTermsAt } from './feasibility.js';
import type { Verdict } from './verdict.js';

const LENGTHS = [1, 0.1];

/**
 * A small residual is not enough, as the step that would remove it may be long, or may not exist.
 * That step is taken if it matters to a variable, to the objective or beside a row's own bound. If
 * it then mends nothing, there may be no root at all.
 */
export function* verifyRows({
  context,
  face,
  tangent,
  probe,
}: Examination): Steps<Verdict | undefined> {
  const { structure, scaling, settings } = context;
  const { n, m } = structure;
  const { lower, upper } = scaling;
  const { values } = face.point;
  const share = Math.sqrt(settings.feasibilityTolerance);
  const terms = rowTermsAt(context, face.point);
  const moves = reals(m);
  let isViolated = false;
  let hidesBound = false;
  let cost = 0;
  for (let i = 0; i < m; i++) {
    const bound = clamp(values[n + i], lower[n + i], upper[n + i]);
    const move = bound - values[n + i];
    const size = terms[i] + Math.abs(bound);
    if (Math.abs(move) <= settings.functionPrecision * size) continue;
    moves[i] = move;
    isViolated = true;
    hidesBound ||= bound !== 0 && Math.abs(move) > share * Math.abs(bound);
    cost += Math.abs(move * face.multipliers[i]);
  }
  if (!isViolated) return undefined;

  const step = reals(n + m);
  tangent.solve(undefined, moves, step);
  face.complete(step);
  // Large terms excuse a violation only if a step would mend it. Otherwise the rows contradict.
  const isLeft = (move: number, i: number) =>
    Math.abs(move - step[n + i]) >
    Math.max(Math.abs(move) / 4, settings.feasibilityTolerance * scaling.factors[n + i]);
  if (moves.some((move, i) => move !== 0 && isLeft(move, i)))
    return { ending: { status: 'stalled', cause: 'residuals' }, next: face.point.x };
  if (!hidesBound && share * cost <= face.tolerances.coarse && face.knownLengthOf(step) <= share)
    return undefined;
  const residualAt = (at: Float64Array) => {
    let worst = 0;
    for (let j = n; j < n + m; j++)
      worst = Math.max(worst, excess(at[j], lower[j], upper[j]) / (face.sizes[j] || 1));
    return worst;
  };
  for (const t of LENGTHS) {
    const trial = yield* probe.at(step, t, false);
    if (trial && residualAt(trial.values) < (1 - t / 2) * residualAt(values))
      return { ending: { status: 'inaccurate', cause: 'residuals' }, next: trial.x.slice() };
  }
  return { ending: { status: 'inaccurate', cause: 'residuals' } };
}
