import { InputError } from '@superbasic/sparse-la';
import { checkLength, checkVector, readBounds } from '@superbasic/sparse-la/internal';
import { clamp } from '../vectors.js';
import {
  type Constraint,
  ConstraintRows,
  checkConstraint,
  gradientFrom,
  kindOf,
} from './constraints.js';
import { checkKnownKeys } from './slips.js';
import type { Evaluation, Problem } from './statement.js';

/**
 * A problem given as plain functions. Each gets its own copy of x, to keep or change. That is a
 * Float64Array even where the function is typed on number[].
 */
export interface Minimization<Vector = Float64Array, Later = never> {
  readonly start: ArrayLike<number>;
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  /** Without it, any point that meets the constraints will do. */
  objective?(x: Vector): number | Later;
  /** An entry for each variable. Without it, differences are used. */
  gradient?(x: Vector): ArrayLike<number> | Later;
  /** Find a maximum instead. */
  readonly maximize?: boolean;
  readonly constraints?: readonly Constraint<Vector, Later>[];
  readonly variableNames?: readonly string[];
}

const KEYS = [
  'start',
  'lower',
  'upper',
  'objective',
  'gradient',
  'maximize',
  'constraints',
  'variableNames',
];

/** Turns plain functions into a `Problem` with a dense Jacobian. */
export class PlainFunctions {
  private readonly constraints: readonly Constraint<Float64Array, unknown>[];
  private readonly rows = new ConstraintRows();
  /** The first values show how many rows there are, so they are asked for ahead of the solver. */
  private ahead: { x: Float64Array; values: unknown[] } | undefined = undefined;

  constructor(private readonly given: Minimization<Float64Array, unknown>) {
    checkKnownKeys(given, KEYS);
    const { start, constraints = [], objective } = given;
    checkVector('start', start);
    checkLength('constraints', constraints);
    if (typeof objective !== 'function' && (objective !== undefined || constraints.length === 0))
      throw new InputError('objective', 'must be a function, unless there are constraints alone');
    constraints.forEach(checkConstraint);
    this.constraints = constraints;
  }

  /** Where the solver will look first, if the rows have to be counted. */
  firstPoint(warm: ArrayLike<number> | undefined): Float64Array | undefined {
    const { start, lower, upper } = this.given;
    const n = start.length;
    if (this.constraints.length === 0 || n === 0) return undefined;
    const bounds = new Float64Array(2 * n);
    readBounds('lower', lower, -Infinity, n, bounds);
    readBounds('upper', upper, Infinity, n, bounds, n);
    const x = Float64Array.from(warm?.length === n ? warm : start);
    for (let j = 0; j < n; j++) x[j] = clamp(x[j], bounds[j], bounds[n + j]);
    return x;
  }

  /** The objective's value, and then each constraint's. */
  valuesAt(x: Float64Array): unknown[] {
    const { given, ahead } = this;
    if (ahead?.x.every((value, j) => value === x[j])) {
      this.ahead = undefined;
      return ahead.values;
    }
    const values: unknown[] = [given.objective ? given.objective(x.slice()) : 0];
    for (const constraint of this.constraints) values.push(constraint.value(x.slice()));
    return values;
  }

  /** In the same order. */
  gradientsAt(x: Float64Array): unknown[] {
    const gradients: unknown[] = [this.given.gradient?.(x.slice())];
    for (const constraint of this.constraints) gradients.push(constraint.gradient?.(x.slice()));
    return gradients;
  }

  countRows(x: Float64Array, values: unknown[]): void {
    this.constraints.forEach((constraint, k) => void this.rows.add(constraint, values[k + 1]));
    this.ahead = { x, values };
  }

  /** The calls that the solver has not counted. */
  get uncounted(): number {
    return this.ahead ? 1 : 0;
  }

  writeValues(values: unknown[], out: Evaluation): void {
    const [objective] = values;
    if (typeof objective !== 'number')
      throw new InputError('objective', `returned ${kindOf(objective)}, not a number`);
    out.objective = objective;
    for (let k = 1; k < values.length; k++) this.rows.writeValue(k - 1, values[k], out);
  }

  writeGradients(gradients: unknown[], out: Evaluation): void {
    const { given, constraints } = this;
    if (given.gradient)
      out.gradient.set(gradientFrom(gradients[0], out.gradient.length, 'gradient'));
    for (let k = 0; k < constraints.length; k++)
      if (constraints[k].gradient) this.rows.writeGradient(k, gradients[k + 1], out);
  }

  problemWith<Return>(evaluate: Problem<Return>['evaluate']): Problem<Return> {
    const { start, lower, upper, maximize, variableNames, objective } = this.given;
    const { rowLower, rowUpper, rowNames } = this.rows;
    const objectiveVariables = objective ? undefined : [];
    return {
      start,
      lower,
      upper,
      maximize,
      variableNames,
      objectiveVariables,
      rowLower,
      rowUpper,
      rowNames,
      evaluate,
    };
  }
}
