import type { Problem } from '@superbasic/sqp';
import { drive } from '@superbasic/sqp/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bindUnit } from '../index.js';
import { BasisError, loadBasis, startReport } from '../internal.js';
import { disc, dispatch, linearProgram, nonlinearProgram } from '../testing/models.js';
import { capture, type Model, Program } from '../testing/program.js';

const FORMATS = [
  ['New basis file', 'Old basis file'],
  ['Punch file', 'Insert file'],
  ['Dump file', 'Load file'],
];

function save(model: Model, keyword: string, ...options: string[]) {
  const files = capture(11);
  const program = Program.printing(model, `${keyword} 11`, ...options);
  const { ifail } = program.solve();
  return {
    ifail,
    text: files.at(-1) ?? '',
    objective: program.objective,
    iterations: program.printed('No. of iterations'),
  };
}

function resume(model: Model, keyword: string, source: string | Uint8Array, ...options: string[]) {
  bindUnit(12, source);
  const program = Program.printing(model, `${keyword} 12`, ...options);
  program.args.start = 1;
  return Object.assign(program, { outcome: program.solve() });
}

describe.each(FORMATS)('%s and %s', (output, input) => {
  it.each([
    ['an LP', linearProgram()],
    ['a nonlinear program', nonlinearProgram()],
    ['named variables', dispatch],
  ])('restart %s at its solution', (_, model) => {
    const { text, objective, iterations } = save(model, output);
    expect(text.split('\n').every((record) => record.length <= 80)).toBe(true);
    const again = resume(model, input, text);
    expect(again.outcome.ifail).toBe(0);
    expect(again.objective / objective).toBeCloseTo(1, 5);
    expect(again.printed('No. of iterations')).toBeLessThan(model.g ? iterations / 2 : 1);
  });

  it.each([
    ['Iterations 8', linearProgram()],
    ['Major iterations 6', dispatch],
  ])('carry a run to its end in stages of %s', (limit, model) => {
    let { ifail, text } = save(model, output, limit);
    expect(ifail).toBe(6);
    for (let stage = 0; ifail === 6 && stage < 12; stage++) {
      bindUnit(12, text);
      ({ ifail, text } = save(model, output, limit, `${input} 12`));
    }
    expect(ifail).toBe(0);
  });

  it('read the same however the file was saved', () => {
    const { text } = save(dispatch, output, 'Major iterations 3');
    const start = (source: string | Uint8Array) =>
      resume(dispatch, input, source, 'Major iterations 0').args;
    const variants = [
      text.replaceAll('\n', '\r\n'),
      text.replaceAll('\n', ' \r\r'),
      text.replace(/ +/g, '\t'),
      text.replace(/E([-+])/g, 'd$1'),
      Buffer.from(`\uFEFF${text}`, 'utf16le'),
    ];
    expect(start(text).x).not.toEqual(dispatch.x);
    for (const variant of variants) expect(start(variant)).toEqual(start(text));
  });

  it('refuse a file for another problem, and one that is cut off', () => {
    const foreign = resume(dispatch, input, save(disc, output).text);
    expect(foreign.outcome).toMatchObject({
      ifail: 2,
      message: expect.stringContaining('with 2 rows and 2 variables, but this one has 6 and 4'),
    });
    expect(foreign.printed('E04VHU INFO')).toBe(92);
    const cut = save(dispatch, output).text.replace(/\n.*$/, '');
    expect(resume(dispatch, input, cut).outcome.message).toMatch(/line \d+: The file ends before/);
  });
});

describe('a basis map', () => {
  it('is saved every so often with a backup, and at the end without one', () => {
    const [maps, backups] = [capture(11), capture(12)];
    const program = Program.printing(
      linearProgram(),
      'New basis file 11',
      'Backup basis file 12',
      'Save frequency 10',
    );
    program.solve(0);
    expect(backups).toHaveLength(Math.floor(program.printed('No. of iterations') / 10));
    expect(maps.slice(0, -1)).toEqual(backups);
    expect(backups[0]).toMatch(/^ {8} ITN {6}10 {4}Proceeding/);
    expect(maps.at(-1)).toMatch(
      /Optimal Soln {2}NINF {5}0 {6}OBJ .*\nOBJ=.* M= {4}31 N= {4}45 SB= {4}0\n[0-3]{76}\n/,
    );
    const resumed = resume(linearProgram(), 'Old basis file', backups[2]);
    expect(resumed.objective).toBeCloseTo(program.objective, 8);
    expect(resumed.printed('No. of iterations')).toBeLessThan(program.printed('No. of iterations'));
  });

  it('overrides the other files, which are not passed over in silence', () => {
    const program = resume(
      disc,
      'Old basis file',
      save(disc, 'New basis file').text,
      'Load file 77',
    );
    expect(program.outcome.ifail).toBe(0);
    expect(program.log).toContain(
      '"Load file" is not read, because "Old basis file" overrides it.',
    );
  });
});

describe('the files of any problem', () => {
  const problem: Problem = {
    start: [0, 0, 0],
    lower: [-5, 0, -Infinity],
    upper: [1, 4, Infinity],
    cost: [1, -1, 1],
    rowLower: [1, -Infinity],
    rowUpper: [Infinity, 9],
    linear: { rows: [0, 0, 1], columns: [0, 2, 1], values: [2, 1, 1] },
    variableNames: ['A', 'A 1', 'C'],
    rowNames: ['R', 'S'],
  };
  const load = (...lines: string[]) => {
    const { x, states } = loadBasis(lines.join('\n'), problem);
    return [x, states.join('')];
  };

  it('start Insert from slacks and the bounds of smaller size, and skip what is already decided', () => {
    expect(load('NAME', 'ENDATA')).toEqual([[1, 0, 0], '10033']);
    expect(
      load(
        'NAME',
        ' XL C         R           7.0',
        ' XU A         R',
        ' LL C',
        ' LL A',
        ' SB A 1       2.5',
        'ENDATA',
      ),
    ).toEqual([[-5, 2.5, 7], '02303']);
  });

  it('make up too few basics with slacks in Load, and drop a surplus', () => {
    expect(load('NAME DUMP/LOAD', ' BS A 0.5', ' LL A', ' UL C', 'ENDATA')).toEqual([
      [0.5, 0, 0],
      '30031',
    ]);
    expect(load('NAME', ' BS A', ' BS C', ' BS S', 'ENDATA')[1]).toBe('30301');
  });

  it.each([
    ['line 2: "B" does not name a variable or row of this problem.', 'NAME\n SB B 1.0\nENDATA'],
    ['line 2: "1,5" is not a number', 'NAME\n SB C 1,5\nENDATA'],
    ['line 2: The key "ZZ" is none of', 'NAME\n ZZ C\nENDATA'],
    ['line 3: 1 states are basic (3), but M is 2.', 'p\nM=2 N=3\n00003\n0'],
    ['line 4: "9 1.0" is not an index from 1 to 5', 'p\nM=2 N=3\n00033\n9 1.0\n0'],
    ['line 1: The file is empty.', ' \n'],
    ['line 1: The line has more than 10000 characters.', 'x'.repeat(10_001)],
    ['line 1: The file is larger than 4001000 bytes', '\n'.repeat(4_001_001)],
  ])('are refused with %s', (message, text) => {
    expect(() => loadBasis(text, problem)).toThrow(message);
  });

  function filesOf(subject: Problem): string[] {
    const files: string[] = [];
    const keep = (text: string) => void files.push(text);
    const report = startReport(subject, {}, { newBasis: keep, punch: keep, dump: keep });
    report.finish(drive(subject, {}, { observer: report.observer }));
    return files;
  }

  it('fall back on plain names where eight characters do not tell the names apart', () => {
    const named = { ...problem, variableNames: ['quantity1', 'quantity2', 'C'] };
    const files = filesOf(named);
    expect(files[2]).toContain(' UL x      2             4.00000E+00');
    for (const text of files) expect(loadBasis(text, named).x).toEqual([1, 4, -1]);
  });

  it('give a sound start or a BasisError, whatever damage is done to them', () => {
    const edit = fc.tuple(
      fc.nat(400),
      fc.nat(12),
      fc.oneof(fc.string({ maxLength: 4 }), fc.constantFrom('\n', '3', 'e999', ' SB C ', '\0')),
    );
    const property = fc.property(
      fc.constantFrom(...filesOf(problem)),
      fc.array(edit, { maxLength: 3 }),
      (file, edits) => {
        const text = edits.reduce(
          (old, [at, cut, insert]) =>
            old.slice(0, at % file.length) + insert + old.slice((at % file.length) + cut),
          file,
        );
        let start: ReturnType<typeof loadBasis>;
        try {
          start = loadBasis(text, problem);
        } catch (error) {
          return error instanceof BasisError && error.line >= 1;
        }
        return (
          start.x.every(Number.isFinite) && start.states.filter((state) => state === 3).length === 2
        );
      },
    );
    fc.assert(property, { seed: 3, numRuns: 2000 });
  });
});

describe("a map that does not count the objective's row", () => {
  /** Minimise x^2 + y^2, in the first row, with x + y >= 2 and x - y <= 5. */
  // biome-ignore format: a table
  const nearest: Model = {
    x: [7, -3], bounds: [[-9, 9], [-9, 9]], rows: [[-1e25, 1e25], [2, 1e25], [-1e25, 5]], objrow: 1,
    a: [[2, 1, 1], [2, 2, 1], [3, 1, 1], [3, 2, -1]], g: [[1, 1], [1, 2]],
    functions([x, y], f, g) {
      f[0] = x * x + y * y;
      g.set([2 * x, 2 * y]);
    },
  };
  const map = 'NEAREST ITN 3\nM= 2 N= 2 SB= 1\n3203\n1 1.0\n2 1.0\n0\n';

  it('is read if that row has no entry in A', () => {
    const again = resume(nearest, 'Old basis file', map);
    expect([again.outcome.ifail, again.printed('No. of iterations')]).toEqual([0, 0]);
    expect(again.args.fstate).toEqual([3, 0, 3]);
  });

  it("is another problem's if it has one", () => {
    const { outcome } = resume({ ...nearest, a: [[1, 1, 1]] }, 'Old basis file', map);
    expect(outcome.message).toContain('a problem with 2 rows');
  });
});
