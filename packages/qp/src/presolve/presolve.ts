import { transpose } from '@superbasic/sparse-la';
import { integers, reals } from '@superbasic/sparse-la/internal';
import type { Iterate, SlackProblem } from '../slack-problem.js';
import { boxColumns, releaseFromBoxes } from './boxes.js';
import { reduceColumn } from './columns.js';
import { reduceDominated } from './dominance.js';
import { Model } from './model.js';
import { reduceParallel } from './parallel.js';
import { reduceRow } from './rows.js';
import { reduceDoubleton, reduceImpliedFree } from './substitution.js';

/** Passes go on while each makes at least this many reductions for every variable and row. */
const WORTHWHILE = 1e-2;
const MOST_PASSES = 50;

/** A smaller LP, and the way back from it. */
export interface Presolved {
  readonly problem: SlackProblem;
  /** The original objective less the smaller problem's. */
  readonly constant: number;
  /** Maps a point, its multipliers and its basis to the original. An optimum maps to an optimum. */
  postsolve(reduced: Iterate, original: Iterate): void;
}

/**
 * Reduces an LP with rigid bounds. It gives no verdicts: whatever makes the LP infeasible or
 * unbounded stays in the smaller one, for a solver to find and prove.
 */
export function presolve(original: SlackProblem, deadline = Infinity): Presolved {
  const model = new Model(original);
  let hasSearched = false;
  for (let pass = 0; pass < MOST_PASSES && performance.now() < deadline; pass++) {
    const before = model.history.length;
    reduceRows(model);
    reduceColumns(model);
    if (model.allowance < 0) break;
    reduceDominated(model);
    const stalled = () => model.history.length - before <= WORTHWHILE * (model.n + model.m);
    if (stalled() && !hasSearched) {
      // This costs as much as a first pass, and a second search seldom finds more.
      reduceParallel(model);
      hasSearched = true;
    }
    if (stalled()) break;
  }

  boxColumns(model);

  const kept: number[] = [];
  for (let j = 0; j < model.removed.length; j++) if (!model.removed[j]) kept.push(j);
  return {
    problem: extract(model, kept),
    constant: model.constant,
    postsolve(reduced, solution) {
      for (let k = 0; k < kept.length; k++) {
        solution.x[kept[k]] = reduced.x[k];
        solution.states[kept[k]] = reduced.states[k];
        solution.reducedCosts[kept[k]] = reduced.reducedCosts[k];
      }
      for (let k = model.history.length - 1; k >= 0; k--) model.history[k](solution);
      releaseFromBoxes(original, solution);
    },
  };
}

function reduceRows(model: Model): void {
  const { n, m, removed, changed } = model;
  for (let i = 0; i < m && model.allowance >= 0; i++) {
    if (removed[n + i] || !changed[n + i]) continue;
    changed[n + i] = 0;
    reduceRow(model, i);
    if (!removed[n + i]) reduceDoubleton(model, i);
  }
}

function reduceColumns(model: Model): void {
  const { n, removed, changed } = model;
  for (let j = 0; j < n && model.allowance >= 0; j++) {
    if (removed[j] || !changed[j]) continue;
    changed[j] = 0;
    reduceColumn(model, j);
    if (!removed[j]) reduceImpliedFree(model, j);
  }
}

/** The LP on the variables and slacks that are `kept`. */
function extract(model: Model, kept: number[]): SlackProblem {
  const { rows, columns } = model;
  const renumbered = integers(model.n);
  let n = 0;
  let size = 0;
  for (; kept[n] < model.n; n++) {
    renumbered[kept[n]] = n;
    size += columns.length[kept[n]];
  }
  const m = kept.length - n;
  const rowStart = integers(m + 1);
  const columnIndex = integers(size);
  const values = reals(size);
  for (let i = 0, place = 0; i < m; i++) {
    for (let e = rows.first[kept[n + i] - model.n]; e >= 0; e = rows.next[e]) {
      columnIndex[place] = renumbered[columns.owner[e]];
      values[place++] = model.value[e];
    }
    rowStart[i + 1] = place;
  }
  const pick = (source: Float64Array, length: number) => {
    const picked = reals(length);
    for (let k = 0; k < length; k++) picked[k] = source[kept[k]];
    return picked;
  };
  return {
    matrix: transpose({
      rows: n,
      columns: m,
      columnStart: rowStart,
      rowIndex: columnIndex,
      values,
    }),
    cost: pick(model.cost, n),
    lower: pick(model.lower, n + m),
    upper: pick(model.upper, n + m),
    penalty: reals(n + m).fill(Infinity),
    hessian: undefined,
    shift: 0,
  };
}
