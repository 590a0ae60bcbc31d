import type { Structure } from '../../problem/structure.js';
import type { Face } from '../face.js';
import type { Tangent } from './tangent.js';

/** A row that keeps less than this of its length depends on those before it. */
const DEPENDENT = 1e-10;

/** For a few variables: the held rows as L Q, with Q orthonormal, by Gram and Schmidt's method. */
export class DenseTangent implements Tangent {
  readonly isNewton = false;
  readonly isConvex = false;
  readonly dimension: number;
  private readonly rows: number[] = [];
  private readonly q: number[][] = [];
  private readonly l: number[][] = [];

  constructor(
    private readonly structure: Structure,
    private readonly face: Face,
  ) {
    const { n, m, linear } = structure;
    const { held, sizes, point } = face;
    const normals: number[][] = [];
    for (let i = 0; i < m; i++) if (held[n + i]) normals[i] = new Array(n).fill(0);
    let free = 0;
    for (let j = 0; j < n; j++) {
      if (held[j]) continue;
      free++;
      for (let p = linear.columnStart[j]; p < linear.columnStart[j + 1]; p++) {
        const i = linear.rowIndex[p];
        if (held[n + i]) normals[i][j] = point.jacobian[p] * sizes[j];
      }
    }
    for (let i = 0; i < m && this.q.length < free; i++)
      if (held[n + i]) this.admit(i, normals[i], sizes[n + i]);
    this.dimension = free - this.q.length;
  }

  solve(
    force: Float64Array | undefined,
    moves: Float64Array | undefined,
    step: Float64Array,
  ): void {
    const { n } = this.structure;
    const { held, sizes } = this.face;
    const { q, l, rows } = this;
    const z: number[] = [];
    for (let j = 0; j < n; j++) z.push(force && !held[j] ? force[j] * sizes[j] : 0);
    if (force) this.orthogonalise(z);
    const lengths: number[] = [];
    for (let k = 0; moves && k < q.length; k++) {
      let move = moves[rows[k]];
      for (let p = 0; p < k; p++) move -= l[k][p] * lengths[p];
      lengths.push(move / l[k][k]);
      for (let j = 0; j < n; j++) z[j] += lengths[k] * q[k][j];
    }
    for (let j = 0; j < n; j++) step[j] = z[j] * sizes[j];
  }

  private admit(row: number, normal: number[], size: number): void {
    const overlaps = this.orthogonalise(normal);
    let squares = 0;
    for (let j = 0; j < normal.length; j++) squares += normal[j] * normal[j];
    const length = Math.sqrt(squares);
    if (!(length > DEPENDENT * size)) return;
    for (let j = 0; j < normal.length; j++) normal[j] /= length;
    overlaps.push(length);
    this.rows.push(row);
    this.q.push(normal);
    this.l.push(overlaps);
  }

  /** Twice over, which makes up for cancellation. Returns how much of each row of Q was removed. */
  private orthogonalise(v: number[]): number[] {
    const { q } = this;
    const overlaps: number[] = [];
    for (let pass = 0; pass < 2; pass++) {
      for (let k = 0; k < q.length; k++) {
        const row = q[k];
        let overlap = 0;
        for (let j = 0; j < v.length; j++) overlap += row[j] * v[j];
        for (let j = 0; j < v.length; j++) v[j] -= overlap * row[j];
        overlaps[k] = pass === 0 ? overlap : overlaps[k] + overlap;
      }
    }
    return overlaps;
  }
}
