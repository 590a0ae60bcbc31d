import { type CscMatrix, InputError } from '@superbasic/sparse-la';
import {
  type Analyses,
  addProduct,
  checkLength,
  checkVector,
  reals,
} from '@superbasic/sparse-la/internal';
import type { QpSettings } from '../options.js';
import type { QpWarmStart } from '../result.js';
import { blankIterate, type Iterate, type SlackProblem, State } from '../slack-problem.js';
import { MatrixHessian } from './matrix-hessian.js';
import type { StandardForm } from './standard-form.js';
import { objectiveUnitOf, unitsToTry } from './units.js';

/** The problem as the methods see it, with its iterate, and the way back to the user's units. */
export class ScaledProblem implements SlackProblem {
  readonly matrix: CscMatrix;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly penalty: Float64Array;
  hessian: MatrixHessian | undefined = undefined;
  shift = 0;
  analyses: Analyses | undefined = undefined;
  readonly iterate: Iterate;
  /** The user's objective for each unit of the scaled one. */
  readonly objectiveUnit: number;
  /** The user's value for each unit of a scaled variable or slack. */
  readonly units: Float64Array;

  /** Without `untried`, the units are the likeliest for the problem. */
  constructor(
    private readonly form: StandardForm,
    private readonly settings: QpSettings,
    private readonly untried = unitsToTry(form, settings),
    units: Float64Array = untried.next().value,
  ) {
    const { rows: m, columns: n } = form.matrix;
    const rowScale = units.subarray(n).map((unit) => 1 / unit);
    this.units = units;
    this.objectiveUnit = objectiveUnitOf(form, units);

    this.matrix = scaled(form.matrix, rowScale, units, 1);
    this.cost = reals(n);
    for (let j = 0; j < n; j++) this.cost[j] = (form.cost[j] * units[j]) / this.objectiveUnit;
    this.hessian =
      form.hessian && new MatrixHessian(scaled(form.hessian, units, units, 1 / this.objectiveUnit));
    this.lower = reals(n + m);
    this.upper = reals(n + m);
    for (let j = 0; j < n + m; j++) {
      this.lower[j] = form.lower[j] / units[j];
      this.upper[j] = form.upper[j] / units[j];
    }
    this.penalty = reals(n + m).fill(Infinity);
    this.iterate = blankIterate(this);
  }

  /** The same problem in the next units that are worth trying, with a blank iterate. */
  rescaled(): ScaledProblem | undefined {
    const { form, settings, untried } = this;
    const units: Float64Array | undefined = untried.next().value;
    return units && new ScaledProblem(form, settings, untried, units);
  }

  /** Takes over the iterate of the same problem in other units. */
  adopt({ iterate, units, objectiveUnit }: ScaledProblem): void {
    const { x, states, reducedCosts } = this.iterate;
    states.set(iterate.states);
    for (let j = 0; j < x.length; j++) {
      const ratio = units[j] / this.units[j];
      x[j] = iterate.x[j] * ratio;
      reducedCosts[j] = (iterate.reducedCosts[j] * objectiveUnit) / (ratio * this.objectiveUnit);
    }
  }

  /** Sets the iterate from an earlier result. `sense` is that of the user's objective. */
  load(start: QpWarmStart, sense: number): void {
    const { rows: m, columns: n } = this.matrix;
    const { x, states, reducedCosts } = this.iterate;
    checkWarmStart(start, n, m);
    states.set(start.states);
    for (let j = 0; j < n; j++) x[j] = start.x[j] / this.units[j];
    addProduct(this.matrix, 1, x, x.subarray(n));
    for (let i = 0; i < m; i++) {
      reducedCosts[n + i] = (sense * start.multipliers[i] * this.units[n + i]) / this.objectiveUnit;
    }
  }

  /** The variables' part of a point or a direction, in the user's units. */
  unscale(vector: Float64Array): Float64Array {
    const result = new Float64Array(this.cost.length);
    for (let j = 0; j < result.length; j++) result[j] = vector[j] * this.units[j];
    return result;
  }

  /** The iterate's row multipliers, in the user's units. */
  multipliers(): Float64Array {
    const { rows: m, columns: n } = this.matrix;
    const result = new Float64Array(m);
    for (let i = 0; i < m; i++) {
      result[i] = (this.iterate.reducedCosts[n + i] * this.objectiveUnit) / this.units[n + i];
    }
    return result;
  }
}

function scaled(matrix: CscMatrix, left: Float64Array, right: Float64Array, factor: number) {
  const { rows, columns, columnStart, rowIndex } = matrix;
  const values = reals(rowIndex.length);
  for (let j = 0; j < columns; j++) {
    const scale = factor * right[j];
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      values[p] = left[rowIndex[p]] * matrix.values[p] * scale;
    }
  }
  return { rows, columns, columnStart, rowIndex, values };
}

function checkWarmStart(start: QpWarmStart, n: number, m: number): void {
  if (start?.version !== 1) {
    throw new InputError('options.warmStart', 'must be the warmStart of a result, of version 1');
  }
  checkVector('options.warmStart.x', start.x, n);
  checkVector('options.warmStart.multipliers', start.multipliers, m);
  checkLength('options.warmStart.states', start.states, n + m);
  const known: unknown[] = Object.values(State);
  for (let j = 0; j < n + m; j++) {
    if (known.includes(start.states[j])) continue;
    throw new InputError('options.warmStart.states', `is ${start.states[j]}, not a State`, j);
  }
}
