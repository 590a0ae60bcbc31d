import { integers, reals } from '@superbasic/sparse-la/internal';

/** A direction in all the variables, as a list of those that move and their rates. */
export class Move {
  count = 0;
  readonly variables: Int32Array;
  readonly rates: Float64Array;

  constructor(size: number) {
    this.variables = integers(size);
    this.rates = reals(size);
  }

  push(variable: number, rate: number): void {
    this.variables[this.count] = variable;
    this.rates[this.count++] = rate;
  }

  /** target += step * direction. */
  addTo(target: Float64Array, step: number): void {
    const { count, variables, rates } = this;
    for (let k = 0; k < count; k++) target[variables[k]] += step * rates[k];
  }

  dot(vector: Float64Array): number {
    const { count, variables, rates } = this;
    let sum = 0;
    for (let k = 0; k < count; k++) sum += rates[k] * vector[variables[k]];
    return sum;
  }

  largestRate(): number {
    let largest = 0;
    for (let k = 0; k < this.count; k++) largest = Math.max(largest, Math.abs(this.rates[k]));
    return largest;
  }
}
