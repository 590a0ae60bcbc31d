import { addProduct } from '@superbasic/sparse-la/internal';
import { dampedSystemFor } from './damped.js';
import type { Residuals } from './residuals.js';
import { columnNorms, norm } from './vectors.js';

/** The size of an unknown that starts at 0 and stays near it. */
const LEAST_SIZE = 1e-8;

/**
 * Each unknown's Newton step over its size, or infinity if even the linearised equations have no
 * root. Each equation is measured by its own terms, so that a large one cannot hide a small one.
 */
export function distancesToRoot(residuals: Residuals, x: Float64Array): number[] {
  const given = residuals.at(x);
  const jacobian = residuals.jacobianAt(x);
  const magnitudes = { ...jacobian, values: jacobian.values.map(Math.abs) };
  const termsAt = (p: Float64Array) => {
    const terms = new Float64Array(given.length);
    addProduct(magnitudes, 1, p, terms);
    return terms;
  };
  const sizes = x.map((value, j) =>
    Math.max(Math.abs(value), Math.min(1, Math.abs(residuals.start[j])) || LEAST_SIZE),
  );
  const [terms, units] = [termsAt(x.map(Math.abs)), termsAt(sizes)];
  const values = given.map((value, i) =>
    Math.abs(value) <= 10 * Number.EPSILON * terms[i] ? 0 : value / (units[i] || Math.abs(value)),
  );
  if (norm(values) === 0) return Array.from(x, () => 0);

  const entries = jacobian.values.map((value, p) => value && value / units[jacobian.rowIndex[p]]);
  const scaled = { ...jacobian, values: entries };
  const system = dampedSystemFor(scaled);
  const step = new Float64Array(x.length);
  system.load(scaled);
  system.factorize(
    columnNorms(scaled).map((size) => size || Infinity),
    Number.EPSILON ** 1.5,
  );
  system.solve(values, step);
  const left = values.slice();
  addProduct(scaled, 1, step, left);
  const isRemoved = norm(left) <= Math.max(norm(values) / 2, Math.sqrt(Number.EPSILON) / 100);
  return Array.from(step, (move, j) => (isRemoved ? Math.abs(move) / sizes[j] : Infinity));
}
