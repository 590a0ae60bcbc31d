import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { e04vjf } from '../index.js';
import { DISPATCH_OPTIMUM, dispatch, FREE } from '../testing/models.js';
import { type Functions, type Model, Program } from '../testing/program.js';

/** The example with the whole of F in USRFUN, and no derivatives. */
const whole: Model = {
  ...dispatch,
  functions(x, f) {
    dispatch.functions?.(x, f, new Float64Array(8));
    for (const [i, j, value] of dispatch.a ?? []) f[i - 1] += value * x[j - 1];
  },
};

const modelOf = (
  x: number[],
  nf: number,
  functions: Functions,
  bounds = x.map(() => FREE as readonly [number, number]),
): Model => ({
  x,
  bounds,
  rows: Array(nf).fill(FREE),
  objrow: 1,
  functions,
});

function detect(model: Model, change: object = {}) {
  const program = new Program(model, 'Derivative option 0');
  const p = program.args;
  const room = () => Array<number>(p.n * p.nf).fill(0);
  Object.assign(
    p,
    {
      iafun: room(),
      javar: room(),
      a: room(),
      igfun: room(),
      jgvar: room(),
      lena: p.n * p.nf,
      leng: p.n * p.nf,
    },
    change,
  );
  // biome-ignore format: the arguments are grouped as in Fortran
  const outcome = e04vjf(p.nf, p.n, program.usrfun, p.iafun, p.javar, p.a, p.lena,
    p.igfun, p.jgvar, p.leng, p.x, p.xlow, p.xupp, ...program.lengths, [], [], [], 1);
  Object.assign(p, { nea: outcome.nea, neg: outcome.neg });
  const a = p.a.slice(0, p.nea).map((value, k) => [p.iafun[k], p.javar[k], value]);
  const g = p.igfun.slice(0, p.neg).map((row, k) => `${row}${p.jgvar[k]}`);
  return { program, outcome, a, g };
}

describe('E04VJF', () => {
  it("gives NAG's result for the example, in its order, and E04VHF solves with it", () => {
    const { program, a, g } = detect(whole);
    expect(a).toEqual([
      [4, 1, -1],
      [5, 1, 1],
      [4, 2, 1],
      [5, 2, -1],
    ]);
    expect(g.join(' ')).toBe('11 21 31 12 22 32 63 64 13 24');
    expect(program.calls.map(({ status }) => status).join('')).toBe('100000000000000');
    expect(program.advice).toEqual([]);
    program.solve(0);
    expect(program.objective).toBeCloseTo(DISPATCH_OPTIMUM, 4);
  });

  it('recovers the coefficients of any linear rows exactly, beside a nonlinear one', () => {
    const coefficient = fc.integer({ min: -999, max: 999 }).map((value) => value / 100);
    const vector = (element: fc.Arbitrary<number>) =>
      fc.array(element, { minLength: 4, maxLength: 4 });
    const property = fc.property(
      vector(coefficient),
      vector(fc.integer({ min: -50, max: 50 })),
      (row, start) => {
        const { a, g, program } = detect(
          modelOf(start, 2, (x, f) => {
            f[0] = x[0] * x[1] + 0.1 * x[2];
            f[1] = row.reduce((sum, value, j) => sum + value * x[j], 0);
          }),
        );
        expect(a.filter(([i]) => i === 2)).toEqual(
          row.map((value, j) => [2, j + 1, value]).filter((entry) => entry[2] !== 0),
        );
        expect(a.filter(([i]) => i === 1)).toEqual([[1, 3, 0.1]]);
        expect([g, program.advice]).toEqual([['11', '12'], []]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('stays within the bounds, and still finds the column of a fixed variable', () => {
    const { program, a } = detect(
      modelOf([0, 2], 1, (x, f) => f.set([Math.sqrt(x[0]) + 3 * x[1]]), [
        [0, 1e-3],
        [2, 2],
      ]),
    );
    expect(a).toEqual([[1, 2, 3]]);
    expect(program.calls.every(({ x }) => x[0] >= 0 && x[0] <= 1e-3)).toBe(true);
  });

  it('tries other points when USRFUN returns -1', () => {
    expect(
      detect(modelOf([1], 1, ([x], f) => (Math.abs(x - 1) > 0.1 ? -1 : f.set([x * x])))).g,
    ).toEqual(['11']);
  });

  it('warns of a constant in a linear row, which E04VHF would drop', () => {
    expect(detect(modelOf([1], 1, ([x], f) => f.set([2 * x + 5]))).program.advice[0]).toContain(
      'its constant term 5.',
    );
  });

  it.each([
    [2, 'X(1) = NaN', whole, { x: [NaN, 0, 0, 0] }],
    [2, 'JGVAR has 1 elements, but LENG = 24', whole, { jgvar: [0] }],
    [3, 'undefined', { ...whole, functions: () => -1 }, {}],
    [4, 'asked to stop', { ...whole, functions: () => -2 }, {}],
    [5, 'A has 4 entries and G has 10', whole, { leng: 9 }],
    [6, 'NaN or infinite', modelOf([1], 1, (_, f) => f.set([NaN])), {}],
  ])('fails with IFAIL %i: %s', (ifail, message, model, change) => {
    expect(detect(model, change).outcome).toMatchObject({
      ifail,
      message: expect.stringContaining(message),
    });
  });
});
