import { drive } from '@superbasic/sqp/internal';
import { describe, expect, it } from 'vitest';
import { startReport } from '../internal.js';
import {
  disc,
  dispatch,
  linearProgram,
  nonlinearProgram,
  valley,
  withDerivatives,
  withWrongDerivative,
} from '../testing/models.js';
import { capture, type Model, Program } from '../testing/program.js';
import { exponential, fixed } from './format.js';
import { flagsOf } from './major-log.js';

function run(model: Model, ...options: string[]): Program {
  const program = Program.printing(model, 'Summary file 10', ...options);
  program.solve();
  return program;
}
const majorRows = ({ print }: Program) => print.filter((line) => line[106] === '_');

describe('fields', () => {
  it("follow Fortran's, but grow rather than turn to stars", () => {
    expect([1e-4, -5126.49, 1e100, NaN].map((value) => exponential(value, 2, 10))).toEqual([
      '  1.00E-04',
      ' -5.13E+03',
      ' 1.00E+100',
      '       NaN',
    ]);
    expect([-1e-9, 1e12].map((value) => fixed(value, 5, 16))).toEqual([
      '         0.00000',
      '   1.0000000E+12',
    ]);
  });
});

describe('the major log', () => {
  it('has a row for each iteration, with the numbers of the run', () => {
    const program = run(valley, 'Verify level -1');
    const rows = majorRows(program);
    const cell = (row: string | undefined, from: number, to: number) =>
      Number(row?.slice(from, to));
    expect(rows.map((row) => cell(row, 7, 13))).toEqual(rows.map((_, k) => k));
    expect(rows).toHaveLength(program.printed('No. of major iterations') + 1);
    expect(rows.reduce((sum, row) => sum + cell(row, 13, 20), 0)).toBe(
      program.printed('No. of iterations'),
    );
    // After the last row comes the closing call.
    expect([cell(rows[0], 54, 68), cell(rows.at(-1), 28, 35)]).toEqual([
      24.2,
      program.calls.length - 1,
    ]);
    expect(program.printed('No. of calls to funobj')).toBe(program.calls.length);
    const headings = program.print.filter((line) => / nObj +Optimal +Objective /.test(line));
    expect(headings).toHaveLength(Math.ceil(rows.length / 20));
  });

  it('puts each flag in its place', () => {
    expect(flagsOf(['update-skipped', 'hessian-reset', 'step-limit'])).toBe('n rl   ');
    expect(
      flagsOf([
        'self-scaled',
        'hessian-diagonal',
        'violation-limit',
        'infeasible-qp',
        'minor-limit',
        'central-differences',
      ]),
    ).toBe('s Rditc');
  });

  it.each([
    ['s', valley, ''],
    ['l', valley, 'Major step limit 0.01'],
    [
      'i',
      {
        ...disc,
        bounds: [
          [2, 3],
          [2, 3],
        ],
      } as Model,
      '',
    ],
    ['t', nonlinearProgram(), 'Minor iterations 1'],
    ['T', nonlinearProgram(), 'New superbasics 1'],
    ['c', withDerivatives(valley, []), ''],
  ])('shows the flag %s when it applies', (flag, model, option) => {
    expect(
      majorRows(run(model, option))
        .map((row) => row.slice(107))
        .join(''),
    ).toContain(flag);
  });
});

describe('each print option', () => {
  const lp = linearProgram();
  const SHOWN: [option: string, text: string, model: Model, ...shared: string[]][] = [
    ['Major print level 11', ' Factorize ', dispatch],
    ['Major print level 101', ' Nonlinear variables\n ---', dispatch],
    ['Major print level 1001', ' Multipliers of the nonlinear rows', dispatch],
    ['Major print level 10001', '       1  -8.9480000E+02', dispatch],
    ['Major print level 100001', '       1  -9.68912E+02       2   1.93782E+03', dispatch],
    ['Minor print level 10', 'Demand         1', lp, 'Factorization frequency 5'],
    [
      'Print frequency 1',
      '    Itn pp       dj   +SBS   -SBS    -BS     Step    Pivot   nInf     sInf       Objective     L+U ncp',
      lp,
    ],
    [
      'Print frequency 1',
      '    Itn       QPmult  QPstep   nInf   SumInf   rgNorm    QPobjective   +SBS   -SBS    -BS    Pivot     L+U ncp    nS  condHz',
      dispatch,
    ],
    [
      'Verify level 3',
      '      3  0.00000000E+00  4.15E-07           Objective    0.00000000E+00',
      dispatch,
    ],
    ['Verify level 2', '  bad?', withWrongDerivative(dispatch, 2), 'Verify level -1'],
    ['Scale option 2', ' Min scale ', dispatch],
    ['Scale print', ' Column scales', dispatch, 'Scale option 2'],
    ['System information Yes', ' Optimal: ', dispatch],
    ['Timing level 1', ' Time for solving problem', dispatch],
    ['Solution Yes', ' Section 1 - Rows', dispatch, 'Major print level 0'],
  ];
  const HIDDEN: typeof SHOWN = [
    ['Suppress parameters', ' Parameters', dispatch],
    ['Solution No', ' Section 1 - Rows', dispatch],
    ['Solution If Optimal', ' Section 1 - Rows', dispatch, 'Major iterations 1'],
    ['Minor print level 0', '    Itn pp', lp, 'Print frequency 1'],
    ['Verify level -1', ' Cheap test', dispatch],
  ];

  it.each(SHOWN)('%s adds "%s"', (option, text, model, ...shared) => {
    expect(run(model, ...shared).log).not.toContain(text);
    const { log, print } = run(model, ...shared, option);
    expect(log).toContain(text);
    expect(print.every((line) => line.length <= 130)).toBe(true);
  });

  it.each(HIDDEN)('%s takes away "%s"', (option, text, model, ...shared) => {
    expect(run(model, ...shared).log).toContain(text);
    expect(run(model, ...shared, option).log).not.toContain(text);
  });

  it('Major print level 0 leaves only the ending', () => {
    expect(run(dispatch, 'Major print level 0').print).toEqual([
      '',
      ' E04VHU EXIT   0 -- finished successfully',
      ' E04VHU INFO   1 -- optimality conditions satisfied',
    ]);
  });

  it('Summary frequency paces the minor log of the summary file', () => {
    const { summary } = run(lp, 'Summary frequency 10');
    expect(summary.flatMap((line) => line.match(/^ +(\d+) /)?.[1] ?? []).slice(0, 2)).toEqual([
      '10',
      '20',
    ]);
  });
});

describe('the other files', () => {
  it('the summary has the sizes, a short log and the ending, and no more', () => {
    const summary = run(dispatch).summary.join('\n');
    expect(summary).toMatch(
      /Total variables +4\n\n The user has defined.*\n Major Minors {5}Step {3}nCon Feasible {2}Optimal {2}MeritFunction {4}nS Penalty\n.*EXIT {3}0.*Max Dual/s,
    );
    expect(summary).not.toMatch(/Parameters|Section/);
  });

  it('the solution file has E fields in fixed columns, after 14 lines of heading', () => {
    const records = capture(13);
    const { args } = run(dispatch, 'Solution file 13');
    expect(records[14 + 3]).toMatch(
      /^ {7}8 {2}LinCon 1 {4}BS {3}-5\.151\d{3}E-01 {4}3\.489\d{3}E-02 {3}-5\.500000E-01 {4}1\.000000E\+20 {4}0\.000000E\+00 {6}4$/,
    );
    expect(records[20]).toBe('1');
    expect(records.slice(25).map((record) => record.slice(24, 40))).toEqual(
      args.x.map((value) => exponential(value, 6, 16)),
    );
  });

  it('the listing marks infeasible, degenerate, alternative and unfinished variables', () => {
    const keys = (model: Model, ...options: string[]) =>
      run(model, ...options)
        .print.filter((line) => line.length === 111 && !line.includes('Number'))
        .map((line) => line.slice(19, 24))
        .join();
    const sum: Model = {
      x: [0, 0],
      bounds: [
        [0, 1],
        [0, 1],
      ],
      rows: [[0, 5]],
      objrow: 0,
      a: [
        [1, 1, 1],
        [1, 2, 1],
      ],
    };
    expect(keys(sum, 'Crash option 0')).toBe('D  BS,A  LL,A  LL');
    expect(keys({ ...sum, rows: [[3, 5]] })).toContain('I  BS');
    expect(keys(linearProgram(), 'Iterations 25')).toContain('N  LL');
  });

  it("any problem has a print file, which shows the solver's own settings", () => {
    const problem = { start: [0], cost: [2], lower: 3, constant: 1, variableNames: ['bad\nname'] };
    const lines: string[] = [];
    const report = startReport(
      problem,
      { stepLimit: 7 },
      { print: (line) => lines.push(line) },
      { name: 'tiny' },
    );
    report.finish(drive(problem, { stepLimit: 7 }, { observer: report.observer }));
    for (const text of [
      'Major step limit.......  7.00E+00',
      'Scale option...........      auto',
      'Objective value      7.0000000000E+00',
      '1  bad name    LL',
    ]) {
      expect(lines.join('\n')).toContain(text);
    }
  });
});
