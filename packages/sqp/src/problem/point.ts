import { reals } from '@superbasic/sparse-la/internal';
import type { Evaluation } from './statement.js';
import type { Structure } from './structure.js';

export function newEvaluation(n: number, m: number, entries: number): Evaluation {
  return {
    objective: Number.NaN,
    constraints: new Float64Array(m),
    gradient: new Float64Array(n),
    jacobian: new Float64Array(entries),
  };
}

/** A point with its functions and derivatives, both as the caller gave them and as scaled. */
export class Point {
  /** In the caller's units. */
  readonly x: Float64Array;
  readonly given: Evaluation;
  /** The scaled variables and then the scaled rows, c(x) + A x. */
  readonly values: Float64Array;
  /** What the solver minimises: sign * (cost'x + f(x)). */
  objective = Number.NaN;
  readonly gradient: Float64Array;
  /** The values of the rows' whole Jacobian, on the pattern of `structure.linear`. */
  readonly jacobian: Float64Array;
  /** Whether the functions, and their derivatives, are known and defined here. */
  evaluated = false;
  differentiated = false;
  /** Whether the call that filled `given` asked for derivatives. */
  asked = false;

  constructor(
    private readonly structure: Structure,
    private readonly scaling: { readonly factors: Float64Array },
  ) {
    const { n, m } = structure;
    this.x = new Float64Array(n);
    this.given = newEvaluation(n, m, structure.jacobian.rows.length);
    this.values = reals(n + m);
    this.gradient = reals(n);
    this.jacobian = reals(structure.linear.values.length);
  }

  /** Brings `x` in line with the scaled variables. */
  unscaleVariables(): void {
    const { x, values } = this;
    const { factors } = this.scaling;
    for (let j = 0; j < x.length; j++) x[j] = values[j] / factors[j];
  }

  /** Forms `values` and `objective` from `x` and `given`. Returns whether all are finite. */
  assembleValues(): boolean {
    const { n, m, cost, sign, isNonlinearRow, linear, objectiveVariables } = this.structure;
    const { columnStart, rowIndex, values: entries } = linear;
    const { x, values, given } = this;
    const { factors } = this.scaling;
    let objective = objectiveVariables.length > 0 ? given.objective : 0;
    for (let i = 0; i < m; i++) values[n + i] = isNonlinearRow[i] ? given.constraints[i] : 0;
    for (let j = 0; j < n; j++) {
      values[j] = x[j];
      objective += cost[j] * x[j];
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        values[n + rowIndex[p]] += entries[p] * x[j];
      }
    }
    this.objective = sign === 0 ? 0 : sign * objective;
    let sum = this.objective;
    for (let j = 0; j < n + m; j++) {
      values[j] *= factors[j];
      sum += values[j];
    }
    return Number.isFinite(sum);
  }

  /** Forms `gradient` and `jacobian` from `given`. Returns whether all are finite. */
  assembleDerivatives(): boolean {
    const { n, cost, sign, linear, jacobianPlaces, objectiveVariables, lower, upper } =
      this.structure;
    const { columnStart, rowIndex } = linear;
    const { gradient, jacobian, given } = this;
    const { factors } = this.scaling;
    gradient.set(cost);
    jacobian.set(linear.values);
    for (let k = 0; k < objectiveVariables.length; k++) {
      gradient[objectiveVariables[k]] += given.gradient[objectiveVariables[k]];
    }
    for (let k = 0; k < given.jacobian.length; k++)
      jacobian[jacobianPlaces[k]] += given.jacobian[k];

    for (let j = 0; j < n; j++) {
      const unit = 1 / factors[j];
      gradient[j] = sign === 0 ? 0 : sign * gradient[j] * unit;
      let sum = gradient[j];
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        jacobian[p] *= factors[n + rowIndex[p]] * unit;
        sum += jacobian[p];
      }
      if (Number.isFinite(sum)) continue;
      if (lower[j] < upper[j]) return false;
      // A fixed variable's derivatives play no part.
      gradient[j] = 0;
      jacobian.fill(0, columnStart[j], columnStart[j + 1]);
    }
    this.differentiated = true;
    return true;
  }

  /** Sets the first n entries of `out` to the gradient of the Lagrangian, weight * g - J'pi. */
  lagrangianGradient(multipliers: Float64Array, out: Float64Array, weight = 1): void {
    const { columnStart, rowIndex } = this.structure.linear;
    const { gradient, jacobian } = this;
    for (let j = 0; j < gradient.length; j++) {
      let sum = weight * gradient[j];
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        sum -= jacobian[p] * multipliers[rowIndex[p]];
      }
      out[j] = sum;
    }
  }
}

/** A point with the scaled multipliers of its rows, and the states of its variables and rows. */
export interface PrimalDual {
  readonly point: Point;
  readonly multipliers: Float64Array;
  readonly states: Uint8Array;
}
