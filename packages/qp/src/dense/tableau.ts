import type { CscMatrix } from '@superbasic/sparse-la';
import { integers, reals } from '@superbasic/sparse-la/internal';
import type { Move } from '../active/move.js';
import type { NullSpace } from '../active/search/search-direction.js';

/** An entry that an exchange leaves this small, beside what it was, is all rounding error. */
const CANCELLED = 1e-13;

/**
 * The rows as a dense matrix T that gives the m basics from the n other variables. Those of its
 * columns whose variables are free to move, the members, span the null space.
 */
export class Tableau implements NullSpace {
  /** The variable of each row and each column. */
  readonly basics: Int32Array;
  readonly others: Int32Array;
  /** Each variable's row or column. */
  readonly place: Int32Array;
  readonly members: Int32Array;
  count = 0;
  private readonly m: number;
  /** By columns. */
  private readonly entries: Float64Array;
  private readonly work: Float64Array;
  private readonly nonzeros: Int32Array;

  constructor(private readonly matrix: CscMatrix) {
    const { rows: m, columns: n } = matrix;
    this.m = m;
    this.basics = integers(m);
    this.others = integers(n);
    this.place = integers(n + m);
    this.members = integers(n);
    this.entries = reals(m * n);
    this.work = reals(m);
    this.nonzeros = integers(m);
  }

  /** Makes T the matrix itself, with the slacks basic. */
  load(): void {
    const { m, entries, basics, others, place } = this;
    const { columns: n, columnStart, rowIndex, values } = this.matrix;
    for (let p = 0; p < entries.length; p++) entries[p] = 0;
    for (let j = 0; j < n; j++) {
      others[j] = place[j] = j;
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
        entries[j * m + rowIndex[p]] = values[p];
    }
    for (let i = 0; i < m; i++) {
      basics[i] = n + i;
      place[n + i] = i;
    }
    this.count = 0;
  }

  /** The rate at which a basic changes with another variable. */
  entry(basic: number, other: number): number {
    return this.entries[this.place[other] * this.m + this.place[basic]];
  }

  /** One step of Gauss and Jordan's elimination. */
  exchange(leaving: number, entering: number): void {
    const { m, entries, place, nonzeros } = this;
    const row = place[leaving];
    const column = place[entering];
    const from = column * m;
    const inverse = 1 / entries[from + row];
    let count = 0;
    for (let i = 0; i < m; i++) if (i !== row && entries[from + i] !== 0) nonzeros[count++] = i;
    for (let to = 0; to < entries.length; to += m) {
      const ratio = entries[to + row] * inverse;
      if (ratio === 0 || to === from) continue;
      for (let k = 0; k < count; k++) {
        const i = nonzeros[k];
        const old = entries[to + i];
        const fresh = old - ratio * entries[from + i];
        entries[to + i] = Math.abs(fresh) > CANCELLED * Math.abs(old) ? fresh : 0;
      }
      entries[to + row] = -ratio;
    }
    for (let i = 0; i < m; i++) entries[from + i] *= inverse;
    entries[from + row] = inverse;
    this.basics[row] = entering;
    this.others[column] = leaving;
    place[entering] = row;
    place[leaving] = column;
  }

  computeBasics(x: Float64Array): void {
    const { m, entries, basics, others } = this;
    for (let i = 0; i < m; i++) {
      let sum = 0;
      for (let k = 0; k < others.length; k++) sum += entries[k * m + i] * x[others[k]];
      x[basics[i]] = sum;
    }
  }

  /** The slope of a function with this gradient, as the other variable j moves the basics. */
  slopeAlong(j: number, gradient: Float64Array): number {
    const { m, entries, basics } = this;
    const from = this.place[j] * m;
    let slope = gradient[j];
    for (let i = 0; i < m; i++) slope += entries[from + i] * gradient[basics[i]];
    return slope;
  }

  /** The squared length of that edge. */
  edgeWeight(j: number): number {
    const { m, entries } = this;
    const from = this.place[j] * m;
    let weight = 1;
    for (let i = 0; i < m; i++) weight += entries[from + i] * entries[from + i];
    return weight;
  }

  remove(slot: number): void {
    const { members } = this;
    this.count--;
    for (let k = slot; k < this.count; k++) members[k] = members[k + 1];
  }

  expand(rates: Float64Array, move: Move): void {
    const { m, entries, basics, members, work } = this;
    move.count = 0;
    for (let i = 0; i < m; i++) work[i] = 0;
    for (let k = 0; k < this.count; k++) {
      const from = this.place[members[k]] * m;
      move.push(members[k], rates[k]);
      for (let i = 0; i < m; i++) work[i] += rates[k] * entries[from + i];
    }
    for (let i = 0; i < m; i++) if (work[i] !== 0) move.push(basics[i], work[i]);
  }

  expandMember(slot: number, move: Move): void {
    const { m, entries, basics } = this;
    const from = this.place[this.members[slot]] * m;
    move.count = 0;
    move.push(this.members[slot], 1);
    for (let i = 0; i < m; i++)
      if (entries[from + i] !== 0) move.push(basics[i], entries[from + i]);
  }

  reduce(vector: Float64Array, count: number, reduced: Float64Array): void {
    for (let k = 0; k < count; k++) reduced[k] = this.slopeAlong(this.members[k], vector);
  }
}
