import { describe, expect, it } from 'vitest';
import { e04vhf, NagError, x04aaf } from '../index.js';
import {
  curve,
  DISPATCH_OPTIMUM,
  disc,
  dispatch,
  FREE,
  linearProgram,
  nonlinearProgram,
  withDerivatives,
  withWrongDerivative,
} from '../testing/models.js';
import { type Model, Program } from '../testing/program.js';

const near = (values: readonly number[], digits = 5) =>
  values.map((value) => expect.closeTo(value, digits));
const bowl = curve(
  3,
  (x) => (x - 1) ** 2,
  (x) => 2 * (x - 1),
);

describe("NAG's example", () => {
  it('has the published solution, within 20 calls', () => {
    const program = new Program(dispatch, 'Feasibility tolerance 1e-4', 'Infinite bound size 1e10');
    expect(program.solve(0)).toEqual({ ifail: 0, ns: 1, ninf: 0, sinf: 0 });
    const { x, f, fmul, xmul, xstate, fstate } = program.args;
    expect(f[5]).toBeCloseTo(DISPATCH_OPTIMUM, 6);
    expect(x).toEqual(near([0.11888, -0.39623, 679.94532, 1026.06713], 4));
    expect(f.slice(0, 5)).toEqual(near([-894.8, -894.8, -1294.8, -0.51511, 0.51511]));
    expect(fmul).toEqual(near([-4.38698, -4.10563, -5.46328, 0, 0, -1]));
    expect(xmul).toEqual(near([0, 0, 0, 0], 4));
    expect(xstate.toSorted()).toEqual([2, 3, 3, 3]);
    expect(fstate.map((state) => state === 3)).toEqual([false, false, false, true, true, true]);
    expect(program.calls.length).toBeLessThanOrEqual(20);
  });

  it('prints nothing unless asked', () => {
    const program = new Program(dispatch);
    program.solve(0);
    expect([program.print, program.summary, program.errors, program.advice].flat()).toEqual([]);
  });
});

describe('the problem', () => {
  it.each([
    ['an LP', linearProgram()],
    ['a nonlinear program', nonlinearProgram()],
  ])("satisfies XMUL = g - J'FMUL, with the right signs, for %s", (_, model) => {
    const program = new Program(model);
    program.solve(0);
    const { x, xmul, fmul, xstate, n, nf, neg } = program.args;
    const g = new Float64Array(neg);
    model.functions?.(Float64Array.from(x), new Float64Array(nf), g);
    // FMUL(OBJROW) is -1, so the objective's gradient is one more term of the sum.
    const reduced = Array<number>(n).fill(0);
    for (const [i, j, value] of model.a ?? []) reduced[j - 1] -= fmul[i - 1] * value;
    for (const [k, [i, j]] of (model.g ?? []).entries()) reduced[j - 1] -= fmul[i - 1] * g[k];
    expect(xmul).toEqual(near(reduced, 8));
    xstate.forEach((state, j) => {
      if (state < 2) expect(x[j]).toBe(state === 0 ? 0 : 5);
      expect([-xmul[j], xmul[j], Math.abs(xmul[j]), Math.abs(xmul[j])][state]).toBeLessThan(1e-3);
    });
  });

  it('gives the same x and opposite multipliers when -f is maximised', () => {
    const program = new Program(
      {
        ...disc,
        a: [
          [1, 1, -1],
          [1, 2, -1],
        ],
      },
      'Maximize',
    );
    program.solve(0);
    expect(program.args.x).toEqual(near([-Math.SQRT1_2, -Math.SQRT1_2]));
    expect(program.args.fmul).toEqual(near([1, Math.SQRT1_2]));
  });

  it('finds a feasible point when OBJROW is 0', () => {
    const program = Program.printing({ ...disc, x: [3, 4], objrow: 0 });
    expect(program.solve().ifail).toBe(0);
    expect(Math.hypot(...program.args.x)).toBeLessThan(1 + 1e-5);
    expect(program.log).toContain('INFO   2 -- feasible point found');
  });

  it('still returns the objective row under "Feasible point"', () => {
    const program = new Program(dispatch, 'Feasible point');
    program.solve(0);
    const [, , p, q] = program.args.x;
    expect(program.objective).toBeCloseTo(3 * p + 2 * q + 1e-6 * p ** 3 + (2e-6 * q ** 3) / 3, 8);
  });

  it('adds OBJADD to what is printed, and not to F', () => {
    const program = Program.printing(disc);
    program.args.objadd = 100;
    program.solve(0);
    expect(program.objective).toBeCloseTo(-Math.SQRT2, 5);
    expect(program.printed('Objective value')).toBeCloseTo(100 - Math.SQRT2, 5);
  });

  it('sums A and G where they overlap in a constraint', () => {
    // x^2 + 2x + y^2 <= 0 is the unit disc about (-1, 0).
    const program = new Program({
      ...disc,
      rows: [FREE, [-1e25, 0]],
      a: [...(disc.a ?? []), [2, 1, 2]],
    });
    program.solve(0);
    expect(program.objective).toBeCloseTo(-1 - Math.SQRT2, 5);
  });

  it('ignores a repeated entry and bounds on the objective, and says so', () => {
    const program = new Program({
      ...disc,
      rows: [
        [0, 0],
        [-1e25, 1],
      ],
      a: [...(disc.a ?? []), [1, 1, 7]],
    });
    program.solve(0);
    expect(program.objective).toBeCloseTo(-Math.SQRT2, 5);
    expect(program.advice.join()).toMatch(
      /FLOW\(1\) and FUPP\(1\) are ignored.*A\(3\) repeats row 1, column 1 of A\(1\)/,
    );
  });

  it('takes "Objective row" over OBJROW', () => {
    const program = new Program({ ...disc, objrow: 0 }, 'Objective row 1');
    program.solve(0);
    expect(program.args.f[0]).toBeCloseTo(-Math.SQRT2, 5);
  });
});

describe('the start', () => {
  const counts = (program: Program) => {
    program.print.length = 0;
    const { ns } = program.solve(0);
    program.args.ns = ns;
    return program.printed('No. of iterations');
  };

  it.each([
    ['START = 2', 2, ''],
    ['"Warm start"', 0, 'Warm start'],
    ['"Hot start"', 0, 'Hot start'],
  ])('goes on from the states with %s', (_, start, option) => {
    const program = Program.printing(linearProgram());
    expect(counts(program)).toBeGreaterThan(20);
    program.args.start = start;
    program.set(option);
    expect(counts(program)).toBe(0);
    expect(program.log).toContain('Warm start...');
  });

  it('needs no major iteration from a nonlinear solution', () => {
    const program = Program.printing(dispatch);
    counts(program);
    program.args.start = 2;
    counts(program);
    expect(program.printed('No. of major iterations')).toBeLessThanOrEqual(1);
  });

  it('is cold with START = 1, and with "Cold start" whatever START is', () => {
    const cold = counts(Program.printing(linearProgram()));
    for (const [start, option] of [
      [1, ''],
      [2, 'Cold start'],
    ] as const) {
      const program = Program.printing(linearProgram(), option);
      program.args.start = start;
      expect(counts(program)).toBe(cold);
    }
  });

  it.each([
    [3, 0, 0],
    [0, 3, 0],
    [4, 4, 0],
    [5, 0, 4],
  ])('lets XSTATE = %i %i %i steer the crash', (...xstate) => {
    const a = [
      [1, 1, 1],
      [1, 2, 1],
      [1, 3, 1],
    ] as const;
    const program = new Program({
      x: [0, 0, 0],
      bounds: Array(3).fill([0, 2]),
      rows: [[1, 1]],
      objrow: 0,
      a,
    });
    program.args.xstate = [...xstate];
    program.solve(0);
    expect(program.args.x.indexOf(1)).toBe(
      xstate.includes(3) ? xstate.indexOf(3) : xstate.indexOf(0),
    );
  });

  it('starts the merit function from FMUL', () => {
    const majorLog = (fmul: number) => {
      const program = Program.printing(dispatch);
      program.args.fmul.fill(fmul);
      program.solve(0);
      return program.print.filter((line) => line.includes(' _'));
    };
    expect(majorLog(-5)).not.toEqual(majorLog(0));
  });
});

describe('USRFUN', () => {
  it('gets STATUS 1 first, then 0, and 2 or more last, at the final point', () => {
    for (const [option, last] of [
      ['', 2],
      ['Major iterations 1', 5],
    ] as const) {
      const program = new Program(dispatch, option);
      program.solve();
      expect(program.calls.map(({ status }) => status).join('')).toMatch(
        new RegExp(`^10+${last}$`),
      );
      expect(program.calls.at(-1)?.x).toEqual(program.args.x);
    }
  });

  it("gets the sizes, and the caller's own three arrays", () => {
    const program = new Program(disc);
    const user: [unknown, unknown, unknown] = [['name'], [1], [2.5]];
    program.solve(
      0,
      (...all) => {
        const [, n, , needf, nf, , , leng] = all;
        expect([n, needf, nf, leng]).toEqual([2, 1, 2, 2]);
        for (const [k, array] of user.entries()) expect(all[9 + k]).toBe(array);
        return program.usrfun(...all);
      },
      user,
    );
    expect(program.calls.length).toBeGreaterThan(1);
  });

  it('sees zero for a variable that is purely linear', () => {
    const program = new Program({ ...bowl, x: [3, 2], bounds: [FREE, [2, 4]], a: [[1, 2, 1]] });
    program.solve(0);
    expect(program.objective).toBeCloseTo(2, 8);
    expect(new Set(program.calls.map(({ x }) => x[1]))).toEqual(new Set([0]));
  });

  it('is called only where the bounds and linear rows hold', () => {
    const program = new Program({ ...dispatch, x: [9, -9, -5, 5000] });
    program.solve(0);
    for (const { x } of program.calls) {
      expect(
        x.every((value, j) => value >= dispatch.bounds[j][0] && value <= dispatch.bounds[j][1]),
      ).toBe(true);
      expect(Math.abs(x[0] - x[1])).toBeLessThan(0.55 + 2e-6);
    }
  });

  it('shortens the step when it returns -1', () => {
    const model = curve(
      5,
      (x) => 10 * (x - Math.log(x)),
      (x) => 10 * (1 - 1 / x),
    );
    const program = new Program({
      ...model,
      functions: (x, f, g) => (x[0] <= 0 ? -1 : model.functions?.(x, f, g)),
    });
    program.solve(0);
    expect(program.args.x[0]).toBeCloseTo(1, 5);
    expect(program.calls.some(({ x }) => x[0] <= 0)).toBe(true);
  });

  it('is not called again after it returns -2', () => {
    const program = new Program(dispatch);
    const { ifail } = program.solve(
      1,
      (...all) => program.usrfun(...all) ?? (program.calls.length === 6 ? -2 : 0),
    );
    expect([ifail, program.calls.length]).toEqual([10, 6]);
  });

  it.each([[[]], [[0, 3, 6]]])('may set only the derivatives %j', (known) => {
    const program = Program.printing(withDerivatives(dispatch, known), 'Derivative option 0');
    program.solve(0);
    expect(program.objective).toBeCloseTo(DISPATCH_OPTIMUM, 4);
    expect(program.printed('The user has defined')).toBe(known.length);
    expect(program.printed('Calls for forward differencing')).toBeGreaterThan(0);
    expect(program.log).not.toContain('unset');
  });

  it('is warned about derivatives that are missing under "Derivative option 1"', () => {
    const program = new Program(withDerivatives(dispatch, [0]));
    program.solve(0);
    expect(program.advice).toEqual([
      ' ==>  USRFUN left 7 of the elements of G unset. "Derivative option" 0 is used instead of 1.',
    ]);
  });

  it.each([
    [1, 3],
    [0, -11111],
  ])('under "Derivative option %i" finds G(1) = %i on its second call', (option, found) => {
    const seen: number[] = [];
    const line = curve(
      0,
      (x) => 3 * x,
      () => 3,
    );
    const functions: Model['functions'] = (x, f, g) => seen.push(g[0]) && line.functions?.(x, f, g);
    new Program({ ...line, bounds: [[-1, 1]], functions }, `Derivative option ${option}`).solve(0);
    expect(seen.slice(0, 2)).toEqual([-11111, found]);
  });

  it('is asked for no derivatives in a nonderivative line search', () => {
    const program = new Program(dispatch, 'Nonderivative linesearch', 'Verify level -1');
    program.solve(0);
    expect(program.calls.some(({ needg }) => needg === 0)).toBe(true);
  });

  it('may throw, and may itself solve a problem', () => {
    const program = new Program(bowl);
    const error = new Error('mine');
    expect(() =>
      program.solve(1, () => {
        throw error;
      }),
    ).toThrow(error);
    program.solve(0, (...all) => new Program(disc).solve(0).ifail + (program.usrfun(...all) ?? 0));
    expect(program.args.x[0]).toBeCloseTo(1, 6);
  });
});

describe('IFAIL', () => {
  const crossing = (low: number): Model => ({
    ...disc,
    bounds: [
      [0, 1],
      [0, 1],
    ],
    rows: [
      [low, 5],
      [-1e25, 1],
    ],
    objrow: 0,
  });
  const undefinedAt = (model: Model, where: (x: number) => boolean): Model => ({
    ...model,
    functions: (x, f, g) => (where(x[0]) ? -1 : model.functions?.(x, f, g)),
  });
  const rough = (size: number) =>
    curve(
      3,
      (x) => size * Math.abs(x - 1 / 3),
      (x) => (x < 1 / 3 ? -size : size),
    );

  const ENDINGS: [ifail: number, info: number, model: Model, ...options: string[]][] = [
    [3, 3, rough(1), 'Major optimality tolerance 0.1'],
    [4, 11, crossing(3)],
    [4, 12, crossing(5)],
    [
      4,
      13,
      {
        ...disc,
        bounds: [
          [2, 3],
          [2, 3],
        ],
      },
    ],
    [
      5,
      21,
      curve(
        2,
        (x) => -x * x,
        (x) => -2 * x,
      ),
    ],
    [
      4,
      15,
      {
        ...disc,
        bounds: [
          [2, 3],
          [2, 3],
        ],
      },
      'Elastic mode 0',
    ],
    [5, 21, { ...disc, g: [], functions: undefined }],
    [5, 22, { ...disc, x: [0, 0] }, 'Unbounded objective 1.5'],
    [6, 31, linearProgram(), 'Iterations 5'],
    [6, 32, dispatch, 'Major iterations 2'],
    [6, 33, nonlinearProgram(), 'Superbasics limit 2'],
    [6, 34, dispatch, 'Time limit 1e-9'],
    [7, 41, rough(1)],
    [8, 51, withWrongDerivative(dispatch, 6), 'Verify level 1'],
    [8, 52, withWrongDerivative(dispatch, 2), 'Verify level 2'],
    [9, 61, undefinedAt({ ...dispatch, x: [0.55, -0.55, 0, 0] }, () => true)],
    [9, 62, undefinedAt(bowl, () => true)],
    [9, 63, undefinedAt(bowl, (x) => x < 3), 'Verify level -1'],
    [10, 71, { ...bowl, functions: () => -2 }],
  ];

  it.each(ENDINGS)('is %i, with INFO %i', (ifail, info, model, ...options) => {
    const program = Program.printing(model, ...options);
    const outcome = program.solve();
    expect([outcome.ifail, program.printed('E04VHU INFO')]).toEqual([ifail, info]);
    expect(program.printed('E04VHU EXIT')).toBe(info - (info % 10));
    expect(outcome.message).toContain(`INFO ${info}`);
  });

  it('counts the violations of linear rows that cannot be met, and never calls USRFUN', () => {
    const program = new Program(crossing(3));
    expect(program.solve()).toMatchObject({ ifail: 4, ninf: 1, sinf: expect.closeTo(1, 5) });
    expect(program.calls).toEqual([]);
    expect(program.solve().message).toContain('misses F(1) by 1');
  });

  it('gives the objective of an LP that stops before it is feasible', () => {
    const program = new Program(linearProgram(), 'Iterations 2');
    expect(program.solve().ninf).toBeGreaterThan(0);
    const { a, x } = program.args;
    expect(program.objective).toBeCloseTo(
      x.reduce((sum, value, j) => sum + a[j] * value, 0),
      10,
    );
  });

  it('is 1 without E04VGF, or with a short length', () => {
    const program = new Program(disc);
    const blank = Array(31).fill(0);
    const short = (e04vhf as (...all: unknown[]) => unknown)(
      ...blank,
      ...(program.lengths as readonly unknown[]).with(3, 599),
      [],
      [],
      [],
      1,
    );
    expect(short).toMatchObject({
      ifail: 1,
      message: 'On entry, LENIW = 599, but it must be at least 600.',
    });
    program.rw.fill(0);
    expect(program.solve()).toMatchObject({
      ifail: 1,
      message: expect.stringContaining('E04VGF has not been called'),
    });
  });

  it('on entry: 1 is quiet, -1 prints, and 0 prints and throws with the arrays updated', () => {
    const program = new Program(dispatch, 'Major iterations 1');
    expect(program.solve(1).ifail).toBe(6);
    expect(program.errors).toEqual([]);

    expect(program.solve(-1).ifail).toBe(6);
    expect(program.errors.slice(-2)).toEqual([
      ' ** ABNORMAL EXIT from NAG Library routine E04VHF: IFAIL = 6',
      ' ** NAG soft failure - control returned',
    ]);

    const before = [...program.args.x];
    expect(() => program.solve(0)).toThrow(
      expect.objectContaining({ routine: 'E04VHF', ifail: 6 }),
    );
    expect(program.errors.at(-1)).toBe(' ** NAG hard failure - execution terminated');
    expect(program.args.x).not.toEqual(before);
    expect(program.errors.every((record) => record.length <= 80)).toBe(true);
  });

  it('on entry: a negative error unit silences the message, and other values are misuse', () => {
    const program = new Program(dispatch, 'Major iterations 1');
    x04aaf(1, -1);
    expect(() => program.solve(0)).toThrow(NagError);
    expect(program.errors).toEqual([]);
    expect(() => program.solve(6)).toThrow('IFAIL is 6 on entry to E04VHF, but must be 0, -1 or 1');
  });
});
