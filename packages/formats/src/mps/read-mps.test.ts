import { fromRows } from '@superbasic/sparse-la';
import { describe, expect, test } from 'vitest';
import { limits, readMps } from '../index.js';
import { refusal } from '../testing/outcomes.js';
import { FIXED_MPS } from '../testing/samples.js';

/** A free-format file. A semicolon ends a line, and lines that are not headings are indented. */
const free = (body: string) =>
  `${body}; ENDATA\n`.replace(/; ([A-Z]{3,}\b)?/g, (_, heading) => `\n${heading ?? ' '}`);
const TWO_COLUMNS = 'ROWS; N cost; L cap; COLUMNS; x cost 1 cap 2; y cap 3';
const withSections = (sections: string) => readMps(free(`${TWO_COLUMNS}; ${sections}`));

describe('fixed format', () => {
  test('has spaces in names, and blank names of sets', () => {
    expect(readMps(FIXED_MPS)).toEqual({
      name: 'BLEND',
      warnings: [],
      problem: {
        cost: Float64Array.of(1, 2, -1),
        constant: 10,
        matrix: fromRows([
          [1, 1.5, 0],
          [1, 0, 0],
          [0, -1, 1],
        ]),
        lower: Float64Array.of(0, -1, -Infinity),
        upper: Float64Array.of(4, Infinity, Infinity),
        rowLower: Float64Array.of(1.5, 1, 7),
        rowUpper: Float64Array.of(4, Infinity, 7),
        maximize: false,
        variableNames: ['X', 'Y Y', 'Z'],
        rowNames: ['MY LIMIT', 'DEMAND', 'BALANCE'],
      },
    });
  });

  test('may have card numbers, and a blank name that continues a column', () => {
    const numbered = FIXED_MPS.replace('X         DEMAND', '          DEMAND').replace(
      /^ .*/gm,
      (line) => `${line.padEnd(72)}CARD0001`,
    );
    expect(readMps(numbered)).toEqual(readMps(FIXED_MPS));
  });

  test('keeps every digit of a number that overflows its field', () => {
    const text = FIXED_MPS.replace(/(MY|Y) (LIMIT|Y)/g, '$1_$2').replace(
      '4.0\n',
      '4.00000000000125\n',
    );
    expect(readMps(text).problem.upper[0]).toBe(4.00000000000125);
  });
});

describe('free format', () => {
  test('takes tabs, lower case, D exponents, comments and data in the first column', () => {
    const { problem } = readMps(
      'name long name\nrows\nn\tcost\ng need $ why\ncolumns\na_long_name cost 1.5D2 need .5d-1 $ note\nrhs\nRHS need 3\nendata',
    );
    expect([problem.cost[0], problem.matrix.values[0], problem.rowLower[0]]).toEqual([
      150, 0.05, 3,
    ]);
  });

  test('takes names that look like numbers, comments, markers or each other', () => {
    const { problem } = readMps(
      free(`ROWS; N 0; E 1; E $2; E 'q'; COLUMNS; 1 1 5 $2 6; 'c' 'q' 7; RHS; 1 1 8; BOUNDS; FR 1`),
    );
    expect(problem.matrix).toEqual(
      fromRows([
        [5, 0],
        [6, 0],
        [0, 7],
      ]),
    );
    expect([problem.rowLower[0], problem.lower[0]]).toEqual([8, -Infinity]);
  });
});

test.each([
  ['UP b x 4', 0, 4],
  ['UP x 4', 0, 4],
  ['UP b x 1e30', 0, Infinity],
  ['UP b x -4', -Infinity, -4],
  ['UP b x -4; LO b x 0', 0, -4],
  ['LO b x -inf', -Infinity, Infinity],
  ['FX b x 2', 2, 2],
  ['UP b x 3; MI b x', -Infinity, 3],
  ['MI x 0', -Infinity, Infinity],
  ['UP b x 3; PL b x', 0, Infinity],
  ['BV b x 1', 0, 1],
  ['LI b x 2; UI b x 5', 2, 5],
  ['UP b x 3; UP other x 9', 0, 3],
])('the bounds %s are %d and %d', (bounds, lower, upper) => {
  const { problem } = withSections(`BOUNDS; ${bounds}`);
  expect([problem.lower[0], problem.upper[0]]).toEqual([lower, upper]);
});

test.each([
  ['E', 2, 5, 7],
  ['E', -2, 3, 5],
  ['L', -2, 3, 5],
  ['G', -2, 5, 7],
  ['G', 0, 5, 5],
])('an %s row at 5 with a range of %d runs from %d to %d', (type, range, lower, upper) => {
  const { problem } = readMps(
    free(`ROWS; ${type} r; COLUMNS; x r 1; RANGES; r ${range}; RHS; r 5`),
  );
  expect([problem.rowLower[0], problem.rowUpper[0]]).toEqual([lower, upper]);
});

test.each([
  'QUADOBJ; x x 4; x y -1',
  'QUADOBJ; y x -1; x x 4',
  'QSECTION cost; x x 4 y -1',
  'QMATRIX; x x 4; x y -1; y x -1',
])('%s gives the lower triangle of Q', (section) => {
  expect(withSections(section).problem.hessian).toEqual(
    fromRows([
      [4, 0],
      [-1, 0],
    ]),
  );
});

test.each(['OBJSENSE MAX', 'OBJSENSE; maximize', 'OBJSENSE; MAX'])('%s maximises', (sense) => {
  expect(readMps(free(`${sense}; ${TWO_COLUMNS}`)).problem.maximize).toBe(true);
});

test('OBJNAME chooses among the N rows', () => {
  const { problem, warnings } = readMps(free('OBJNAME b; ROWS; N a; N b; COLUMNS; x a 1 b 2'));
  expect([...problem.cost]).toEqual([2]);
  expect(warnings).toEqual(['left out 1 N row besides the objective']);
});

test('integer columns are relaxed with a warning', () => {
  const { problem, warnings } = withSections(
    "m 'MARKER' 'INTORG'; z cap 1; m 'MARKER' 'INTEND'; w cap 1; BOUNDS; BV b x",
  );
  expect(problem.variableNames).toEqual(['x', 'y', 'z', 'w']);
  expect(warnings).toEqual([expect.stringContaining('2 integer variables')]);
});

test('repeated entries are summed with a warning', () => {
  const { problem, warnings } = withSections('x cost 4 cap 5');
  expect([problem.cost[0], problem.matrix.values[0]]).toEqual([5, 7]);
  expect(warnings).toEqual([expect.stringContaining('2 repeated')]);
});

test.each([
  ['z cup 1', 'line 7: row "cup" is not in ROWS'],
  ['z cap 1,5', 'line 7: "1,5" is not a number: write it with a decimal point and no commas'],
  ['z cap 0x10', 'line 7: "0x10" is not a number'],
  ['z cap 1e999', 'line 7: the coefficient "1e999" is infinite'],
  ['z cap', 'line 7: a line of COLUMNS must have a column, then one or two rows'],
  ['ROWS; L cap', 'line 8: row "cap" is declared twice'],
  ['BOUNDS; UP b z 1', 'line 8: column "z" is not in COLUMNS'],
  ['BOUNDS; UP b x', 'line 8: a bound of type UP must have a known column and a value'],
  ['BOUNDS; SC b x 1', 'line 8: semi-continuous variables (SC) are not supported'],
  ['QUADOBJ; x y 1; y x 1', 'line 9: the entry of Q for "y" and "x" is given in both triangles'],
  ['QSECTION cap', 'line 7: the objective must be an N row'],
  ['QCMATRIX cap', 'line 7: quadratic constraints (QCMATRIX) are not supported'],
  ['SOS', 'line 7: special ordered sets (SOS) are not supported'],
  ['BOUND', 'line 7: "BOUND" is not a section of an MPS file'],
  ['z'.repeat(limits.lineLength), 'line 7: the line is longer than the limit of 65536 characters'],
])('fault %# is refused with its line and cause', (sections, message) => {
  expect(refusal(() => withSections(sections))).toContain(message);
});

test('a fault in a fixed file is not blamed on the spaces in its names', () => {
  const text = FIXED_MPS.replace(' 2.5', 'wide');
  expect(refusal(() => readMps(text))).toBe('line 18: "wide" is not a number');
  const shifted = FIXED_MPS.replace('WIDTH', 'WIDENESS_OF');
  expect(refusal(() => readMps(shifted))).toContain(
    'line 18: the line does not fit the fixed columns',
  );
});

test('a file that is cut off anywhere is refused', () => {
  for (let length = 0; length < FIXED_MPS.length - 1; length++) {
    expect(refusal(() => readMps(FIXED_MPS.slice(0, length)))).toMatch(/^line \d+: /);
  }
});
