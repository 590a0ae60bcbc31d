import type { Problem } from '@superbasic/sqp';
import type { Frame, Interval, Landscape, Point } from '../protocol.js';
import { evaluatorOf } from './evaluator.js';
import { boundAt } from './listing.js';
import type { Pulse } from './recorder.js';

const SIZE = 128;
const MOST_EQUALITIES = 8;
/** The grid overhangs the frame, so that the contours close out of sight. */
const OVERHANG = 0.02;
/** Bounds are the frame unless they are this many times as wide as the path. */
const FAR = 30;

/** A frame that shows the whole path, and the bounds too if they are near. */
export function frameAround(path: readonly Point[], { lower, upper }: Problem): Frame {
  const [x, y] = [0, 1].map((j): Interval => {
    const values = path.map((point) => point[j]).filter(Number.isFinite);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const margin = Math.max((most - least) / 2, Math.abs(most) / 4, 1);
    const [low = -Infinity, high = Infinity] = [boundAt(lower, j), boundAt(upper, j)];
    const isNear = low < high && high - low < FAR * margin;
    return isNear ? [Math.min(low, least), Math.max(high, most)] : [least - margin, most + margin];
  });
  return [x, y];
}

/** Evaluates a problem in two variables on a grid. There is no result if it is stopped. */
export function landscapeOf(problem: Problem, frame: Frame, pulse: Pulse): Landscape | undefined {
  const { rowLower = [], rowUpper = [], lower, upper } = problem;
  const extent: Frame = [widened(frame[0]), widened(frame[1])];
  const rows = Array.from(rowLower, (_, i) => i);
  const inequalities = rows.filter((i) => rowLower[i] !== rowUpper[i]);
  const equalities = rows.filter((i) => rowLower[i] === rowUpper[i]).slice(0, MOST_EQUALITIES);
  const [merit, excess, ...residuals] = Array.from(
    { length: 2 + equalities.length },
    () => new Float64Array(SIZE * SIZE),
  );

  const evaluate = evaluatorOf(problem);
  const x = new Float64Array(2);
  for (let cell = 0; cell < SIZE * SIZE; cell++) {
    if (cell % SIZE === 0 && pulse()) return undefined;
    x[0] = centre(extent[0], cell % SIZE);
    x[1] = centre(extent[1], Math.floor(cell / SIZE));
    const { objective, constraints } = evaluate(x);
    let worst = -Infinity;
    for (const j of [0, 1]) {
      worst = Math.max(worst, excessOf(x[j], boundAt(lower, j), boundAt(upper, j)));
    }
    for (const i of inequalities) {
      worst = Math.max(worst, excessOf(constraints[i], rowLower[i], rowUpper[i]));
    }
    merit[cell] = problem.maximize ? objective : -objective;
    excess[cell] = Number.isFinite(objective) && !Number.isNaN(worst) ? worst : Infinity;
    equalities.forEach((i, k) => {
      residuals[k][cell] = constraints[i] - rowLower[i];
    });
  }
  return { frame, extent, size: SIZE, merit, excess, equalities: residuals };
}

function widened([least, most]: Interval): Interval {
  const margin = OVERHANG * (most - least);
  return [least - margin, most + margin];
}

const centre = ([least, most]: Interval, k: number) => least + ((k + 0.5) / SIZE) * (most - least);

const excessOf = (value: number, lower = -Infinity, upper = Infinity) =>
  Math.max(lower - value, value - upper);
