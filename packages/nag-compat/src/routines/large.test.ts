import { expect, test } from 'vitest';
import { FREE } from '../testing/models.js';
import { Program } from '../testing/program.js';

const N = 400;
const each = (make) => Array.from({ length: N }, (_, j) => make(j));

/** The sum of cosh(x_j - j / N), where the x_j add up to N: every x_j - j / N is the same. */
const spread = {
  x: each(() => 0),
  bounds: each(() => [-5, 5]),
  rows: [FREE, [N, N]],
  objrow: 1,
  a: each((j) => [2, j + 1, 1]),
  g: each((j) => [1, j + 1]),
  functions(x, f, g) {
    f[0] = x.reduce((sum, value, j) => sum + Math.cosh(value - j / N), 0);
    g.set(x.map((value, j) => Math.sinh(value - j / N)));
  },
};

test('with many superbasics the sparse methods run, unless the options name a QPSolver', () => {
  const [sparse, named] = [[], ['QPSolver Cholesky']].map((options) => {
    const program = Program.printing(spread, 'Minor print level 0', ...options);
    expect(program.solve().ifail).toBe(0);
    expect(program.objective).toBeCloseTo(N * Math.cosh(1 - (N - 1) / (2 * N)), 5);
    expect(program.log).toMatch(/Itns +Major +Minors.*optimality conditions satisfied/s);
    expect(program.printed('No. of superbasics')).toBe(N - 1);
    return program.printed('No. of iterations');
  });
  expect(sparse).toBeLessThan(named);
});
