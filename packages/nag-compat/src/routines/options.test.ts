import { describe, expect, it } from 'vitest';
import { bindUnit, e04vgf, e04vkf, e04vlf, e04vmf, e04vnf, e04vrf, e04vsf } from '../index.js';
import { disc, dispatch, linearProgram, nonlinearProgram } from '../testing/models.js';
import { Program, UNIT } from '../testing/program.js';

const block = (...lines: string[]) => ['Begin', ...lines, 'End', ''].join('\n');

describe('setting and getting', () => {
  it('works by line, by integer and by real, and the last setting wins', () => {
    const program = new Program(disc, 'Major iterations = 7', 'major iter 8 * why not');
    e04vmf('Minor iterations', 9, ...program.state, 0);
    e04vnf('Feasibility tolerance', 1e-4, ...program.state, 0);
    expect(['Major iterations limit', 'Minor iterations limit'].map(program.integer)).toEqual([
      8, 9,
    ]);
    expect(['Minor feasibility tol', 'Major feasibility tol'].map(program.real)).toEqual([
      1e-4, 1e-6,
    ]);
  });

  it('tells whether a keyword that stands alone is in force', () => {
    expect(['Minimize', 'Maximize', 'Nolist'].map(new Program(disc, 'Maximise').integer)).toEqual([
      0, 1, 1,
    ]);
  });

  it('keeps the options in the arrays, so that a copy of those is a copy of the options', () => {
    const program = new Program(disc, 'Crash option 1');
    const copy = [[...program.cw], [...program.iw], [...program.rw]] as const;
    program.set('Crash option 2');
    expect(e04vrf('Crash option', [...copy[0]], [...copy[1]], [...copy[2]], 0).ivalue).toBe(1);
  });

  it('keeps settings through a solve, until Defaults or E04VGF', () => {
    const program = Program.printing(disc, 'Step limit 3');
    program.solve(0);
    expect(program.real('Major step limit')).toBe(3);
    program.set('Defaults');
    expect(['Major step limit', 'Print file'].map(program.real)).toEqual([2, 0]);
    program.set('Step limit 3');
    e04vgf(...program.lengths, 0);
    expect(program.real('Major step limit')).toBe(2);
  });

  it('echoes options from List to Nolist', () => {
    const program = Program.printing(disc, 'Crash option 0', 'List', 'Crash option 1');
    e04vnf('Step limit', 2.5, ...program.state, 0);
    program.set('No List', 'Crash option 2');
    expect(program.print).toEqual(['      List', '      Crash option 1', '      Step limit 2.5']);
  });

  it('refuses what is not an option, with IFAIL 2', () => {
    const { state } = new Program(disc);
    const refusals = [
      [e04vlf('Mjor iterations 5', ...state, 1), 'The nearest keyword is "Major iterations"'],
      [e04vlf(`Iterations${' '.repeat(62)}5`, ...state, 1), 'STRING has 73 characters'],
      [e04vlf(5 as never, ...state, 1), 'STRING is not a string'],
      [e04vmf('Iterations', 2.5, ...state, 1), 'IVALUE = 2.5'],
      [e04vmf('Iterations 5', 5, ...state, 1), 'is wanted alone'],
      [e04vmf('Maximize', 1, ...state, 1), 'takes no number'],
      [e04vnf('Step limit', NaN, ...state, 1), 'RVALUE = NaN'],
      [e04vrf('Pivot tolerance', ...state, 1), 'Call E04VSF'],
      [e04vrf(' ', ...state, 1), 'There is no keyword'],
      [e04vsf('Major', ...state, 1), 'is ambiguous'],
    ] as const;
    for (const [outcome, cause] of refusals) {
      expect(outcome).toMatchObject({ ifail: 2, message: expect.stringContaining(cause) });
    }
  });

  it('gives IFAIL 1 in every routine before E04VGF', () => {
    const raw = [Array(600).fill(''), new Int32Array(600), new Float64Array(600), 1] as const;
    const outcomes = [
      e04vkf(7, ...raw),
      e04vlf('List', ...raw),
      e04vmf('Iterations', 1, ...raw),
      e04vnf('Step limit', 1, ...raw),
      e04vrf('Iterations', ...raw),
      e04vsf('Step limit', ...raw),
    ];
    expect(outcomes.map(({ ifail }) => ifail)).toEqual([1, 1, 1, 1, 1, 1]);
  });

  it('gives IFAIL 1 in E04VGF for arrays that will not do', () => {
    const { cw, iw, rw } = new Program(disc);
    expect(e04vgf(cw, 600, iw, 600, rw, 601, 1)).toMatchObject({
      ifail: 1,
      message: expect.stringContaining('LENRW = 601'),
    });
    expect(e04vgf(cw, 600, iw, 600, new Int32Array(600), 600, 1).message).toBe(
      'On entry, RW cannot hold doubles.',
    );
  });
});

describe('defaults', () => {
  it('are returned before a solve where they are known, and follow the options they depend on', () => {
    const program = new Program(disc);
    expect(['Elastic mode', 'Verify level', 'Superbasics limit'].map(program.integer)).toEqual([
      1, 0, -11111,
    ]);
    expect(program.real('Major optimality tolerance')).toBe(2e-6);
    program.set('Function precision 1e-8', 'Infinite bound 1e9');
    expect(['Difference interval', 'Unbounded step size'].map(program.real)).toEqual([1e-4, 1e9]);
  });

  it.each([
    ['a small problem', dispatch, [4, 50, 1, 3.99, 1, 99_999_999, 1000]],
    ['an LP', linearProgram(), [1, 100, 10, 100, 1, 99_999_999, 1000]],
    ['a large problem', nonlinearProgram(3, 400), [400, 50, 1, 3.99, 0, 10, 1200]],
  ])('depend on the problem: %s', (_, model, values) => {
    const program = new Program(model, 'Iterations 0');
    program.solve();
    const keywords = [
      'Superbasics limit',
      'Factorization frequency',
      'Partial price',
      'LU factor tol',
      'Hessian full',
      'Hessian updates',
      'Major iterations',
    ];
    expect(keywords.map(program.real)).toEqual(values);
  });

  it.each([
    ['No', 4],
    ['Yes', 2],
  ])('with "Sticky parameters %s" give a second problem a limit of %i', (word, limit) => {
    const program = new Program(disc, `Sticky parameters ${word}`);
    program.solve(0);
    Object.assign(program.args, new Program(dispatch).args);
    program.solve(1, () => -2);
    expect(program.integer('Superbasics limit')).toBe(limit);
  });
});

describe('notes', () => {
  it.each([
    ['Scale option 3', 'is 3, but must be from 0 to 2. The default, 0, is used instead.', 0],
    [
      'LU Singularity Tolerance = 0.0',
      'The default, 2.04e-11, is used instead.',
      2 ** (-53 * 0.67),
    ],
    ['Unbounded Step Size = 0.0', 'The default, 1e20, is used instead.', 1e20],
    ['Iterations Limit = -1', 'The default, max(10000, 10 max(N, NF)), is used instead.', -11111],
    ['Minor print level 1000', '10 is used instead.', 10],
  ])('report %s with the value that is used instead', (option, note, value) => {
    const program = new Program(disc, option);
    expect(program.advice.join(' ').replaceAll('  ==>  ', ' ')).toContain(note);
    expect(program.real(option.replace(/[ =]+[-\d.]+$/, '')) / (value || 1)).toBeCloseTo(
      value ? 1 : 0,
      10,
    );
  });

  it('go to the print file if there is one', () => {
    const program = Program.printing(disc, 'Total real workspace 5000');
    expect(program.print).toEqual([
      ' ==>  "Total real workspace" has no effect. The solver finds its own memory.',
    ]);
    expect(program.advice).toEqual([]);
  });
});

describe('E04VKF', () => {
  it('reads one block at a time, and leaves data after End alone', () => {
    const program = new Program(disc);
    program.read(
      `${block('Iterations 1')}Skip\n${block('Iterations 2')}${block('Iterations 3')}.5 .25\n`,
      0,
    );
    expect(program.integer('Iterations')).toBe(1);
    e04vkf(UNIT.options, ...program.state, 0);
    expect(program.integer('Iterations')).toBe(3);
    expect(e04vkf(UNIT.options, ...program.state, 1).ifail).toBe(2);
  });

  it('reports every bad line with its place, and changes no setting', () => {
    const program = Program.printing(disc, 'Iterations 7');
    const { ifail, message } = program.read(
      block('Defaults', 'Iterations 9', '  Step limit 1,5', 'Major 3', 'Max iterations 5'),
    );
    expect(ifail).toBe(2);
    expect(message?.split('\n').slice(1)).toEqual([
      expect.stringMatching(/^Line 4, column 14: .*"1,5" of "Step limit" has a comma/),
      expect.stringMatching(
        /^Line 5, column 1: "Major" is ambiguous: it fits "Major feasibility tolerance", /,
      ),
      expect.stringMatching(
        /^Line 6, column 1: .*would mean "Maximize".* nearest keyword is "Major iterations"/,
      ),
    ]);
    expect(['Iterations', 'Maximize'].map(program.integer)).toEqual([7, 0]);
    expect([program.printed('E04VKZ EXIT'), program.printed('E04VKZ INFO')]).toEqual([130, 137]);
  });

  it.each([
    ['ISPECS = -3, which is not a valid unit number', -3, '', 131],
    ['No file is associated with unit 55', 55, '', 131],
    ['Unit 9 is open for writing, not for reading', UNIT.print, '', 131],
    ['One or more lines are invalid', 7, block('Nonsense'), 135],
    ['Begin was found on line 1, but the file ended before End', 7, 'Begin\nIterations 5', 133],
    ['The file ended before Begin was found', 7, 'Iterations 5', 132],
    ['Endrun was found before Begin', 7, `Endrun\n${block()}`, 134],
  ])('has a message of its own: %s', (cause, unit, text, info) => {
    const program = Program.printing(disc);
    bindUnit(7, text);
    expect(e04vkf(unit, ...program.state, 1)).toEqual({
      ifail: 2,
      message: expect.stringContaining(cause),
    });
    expect(program.printed('E04VKZ INFO')).toBe(info);
    expect(program.integer('Iterations')).toBe(-11111);
  });

  it('echoes the file to a print file that it names, and its Begin line to the summary file', () => {
    const program = new Program(disc);
    program.read('Begin run 5\nPrint file 9 * here\nSummary 10\nEnd', 0);
    expect(program.log).toContain('      Begin run 5\n      Print file 9 * here\n');
    expect(program.summary.slice(0, 2)).toEqual(['      Begin run 5', '']);
  });
});
