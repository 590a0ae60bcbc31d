import { describe, expect, it } from 'vitest';
import { LimitedMemory } from './limited-memory.js';

const variables = Int32Array.of(0, 1, 2, 3);

describe('the limited-memory estimate', () => {
  it.each([false, true])('meets the latest secant equation (a Lagrangian: %s)', (isLagrangian) => {
    const memory = new LimitedMemory(4, variables, 3, isLagrangian);
    memory.setDiagonal(Float64Array.of(1, 1, 1, 1));
    const product = new Float64Array(4);
    for (let k = 1; k <= 10; k++) {
      const s = Float64Array.from(variables, (j) => Math.cos(k * (j + 1)));
      const y = s.map((step, j) => (j + 1) * step);
      memory.update(s, y);
      memory.multiply(s, product);
      for (const j of variables) expect(product[j]).toBeCloseTo(y[j], 9);
    }
  });

  it('does not stiffen other variables after a step across the saddle of a Lagrangian', () => {
    const memory = new LimitedMemory(4, variables, 3, true);
    memory.setDiagonal(Float64Array.of(1, 1, 1, 1));
    // The Hessian is diag(1, -1, 1, 1), and its curvature all but cancels along the step.
    memory.update(Float64Array.of(1, 0.99, 0, 0), Float64Array.of(1, -0.99, 0, 0));
    for (const curvature of memory.diagonal().subarray(2)) {
      expect(curvature).toBeGreaterThan(0);
      expect(curvature).toBeLessThanOrEqual(1);
    }
  });
});
