import { describe, expect, test } from 'vitest';
import { limits, readNl } from '../index.js';
import { refusal, valuesAt } from '../testing/outcomes.js';
import { FULL_NL, nlBinary, nlText } from '../testing/samples.js';

const withObjective = (expression: string) =>
  nlText({ variables: 2 }, `O0 0; ${expression}; b; 3; 3`);
const [x, y] = [0.375, 1.75];

describe.each([
  ['text', FULL_NL],
  ['little-endian binary', nlBinary(FULL_NL, true)],
  ['big-endian binary', nlBinary(FULL_NL, false)],
])('a %s file', (_, source) => {
  test('gives its bounds, start, duals and suffixes', () => {
    const file = readNl(source);
    expect(file.name).toBe('sample');
    expect(file.outline).toMatchObject({
      lower: Float64Array.of(-3, -Infinity),
      upper: Float64Array.of(Infinity, 8),
      rowLower: Float64Array.of(1, 0.5),
      rowUpper: Float64Array.of(9, 0.5),
    });
    expect(file.compile()).toMatchObject({
      maximize: true,
      start: Float64Array.of(1.5, 0.5),
      startMultipliers: Float64Array.of(0, -0.75),
    });
    expect(file.suffixes).toEqual([
      { name: 'priority', on: 'variable', values: new Map([[1, 4]]) },
      {
        name: 'weight',
        on: 'row',
        values: new Map([
          [0, 0.25],
          [1, -2.5],
        ]),
      },
    ]);
    expect(file.warnings).toEqual(['the file has 2 objectives, and the first is used']);
  });

  test('gives its functions, through a defined variable', () => {
    const w = 2 * x + y * y;
    expect(valuesAt(readNl(source), [x, y])).toEqual({
      objective: expect.closeTo(Math.sin(w) + x * y + 3 * y, 12),
      rows: [w + x - 1, x - y - 0.5],
    });
  });

  test('gives another objective, or none', () => {
    expect(valuesAt(readNl(source, { objective: 1 }), [x, y]).objective).toBe(7 + x);
    expect(valuesAt(readNl(source, { objective: -1 }), [x, y]).objective).toBe(0);
    expect(refusal(() => readNl(source, { objective: 2 }))).toContain("not among the file's 2");
  });

  test('is refused if it is cut off anywhere', () => {
    for (let length = 0; length < source.length - 1; length++) {
      expect(refusal(() => readNl(source.slice(0, length)))).toMatch(/^(line|at byte) \d+: /);
    }
  });
});

const UNARY = {
  13: Math.floor,
  14: Math.ceil,
  37: Math.tanh,
  38: Math.tan,
  39: Math.sqrt,
  40: Math.sinh,
  41: Math.sin,
  42: Math.log10,
  43: Math.log,
  44: Math.exp,
  45: Math.cosh,
  46: Math.cos,
  47: Math.atanh,
  49: Math.atan,
  50: Math.asinh,
  51: Math.asin,
  53: Math.acos,
};

test.each<[string, number]>([
  ...Object.entries(UNARY).map(([code, f]): [string, number] => [`o${code}; v0`, f(x)]),
  ['o52; v1', Math.acosh(y)],
  ['o15; o16; v0', x],
  ['o1; v0; v1', x - y],
  ['o3; v0; v1', x / y],
  ['o4; v1; v0', y % x],
  ['o5; v0; v1', x ** y],
  ['o76; v0; n3', x ** 3],
  ['o77; v0', x * x],
  ['o78; n3; v0', 3 ** x],
  ['o6; v1; v0', y - x],
  ['o6; v0; v1', 0],
  ['o48; v0; v1', Math.atan2(x, y)],
  ['o55; v1; v0', 4],
  ['o57; v0; n1', 0.4],
  ['o58; v0; n2', 0.37],
  ['o11; 3; v1; v0; n1', x],
  ['o12; 3; v0; v1; n1', y],
  ['o54; 0', 0],
  ['o35; o22; v0; v1; v0; o43; o16; v1', x],
  ['o35; o21; o23; v0; v1; o28; v0; v1; v0; v1', y],
  ['o35; o20; o24; v0; v1; o30; v0; v1; v0; v1', x],
  ['o35; o34; o29; v0; v1; v0; v1', x],
  ['o35; o73; o70; 2; v0; n0; o71; 2; v0; n0; v0; v1', y],
  ['o64; 3; n-1; n-2; n2; n1; n5; v1', 2 * 1 + 5 * (y - 1)],
])('%s is %d', (expression, expected) => {
  expect(valuesAt(readNl(withObjective(expression)), [x, y]).objective).toBeCloseTo(expected, 12);
});

test('an expression 100,000 deep is read, compiled and evaluated', () => {
  const file = readNl(withObjective(`${'o41;'.repeat(100_000)}v0`));
  let expected = x;
  for (let k = 0; k < 100_000; k++) expected = Math.sin(expected);
  expect(valuesAt(file, [x, y]).objective).toBeCloseTo(expected, 12);
});

test('nesting past the limit is refused', () => {
  const text = withObjective('v0').replace('v0', `${'o16\n'.repeat(limits.nesting + 1)}v0`);
  expect(refusal(() => readNl(text))).toContain('nested deeper than the limit of 1000000');
});

test('integer variables are relaxed with a warning', () => {
  const { warnings } = readNl(nlText({ variables: 1, integers: 1 }, 'O0 0; v0; b; 3'));
  expect(warnings).toEqual([expect.stringContaining('1 integer variable may')]);
});

test('a last line with no line end is read, with a warning', () => {
  expect(readNl(FULL_NL.trimEnd(), { objective: 0 }).warnings).toEqual([
    expect.stringContaining('cut off'),
  ]);
});

test('names are taken only from lists of the right length', () => {
  const options = { objective: 0, rowNames: "a['b c']\r\nd\r\ncost\r\n", variableNames: 'x\n' };
  const { outline, warnings } = readNl(FULL_NL, options);
  expect([outline.rowNames, outline.variableNames]).toEqual([["a['b c']", 'd'], undefined]);
  expect(warnings).toEqual(['the .col file is not used: it has 1 name, not 2']);
});

test.each([
  [
    ' 2 2 2 0 0',
    ' 1000000000 2 2 0 0',
    'line 2: the header claims 1000000000 variables, and the limit',
  ],
  [' 2 2 2 0 0', ' 2 900000 2 0 0', 'line 2: the header claims 900000 constraints, too many for'],
  [' 2 2 2 0 0', ' 2 2 2 0 0 1', 'line 2: logical constraints are not supported'],
  [' 2 2\n', ' 2 2 1 0\n', 'line 3: complementarity constraints are not supported'],
  ['4 0.5', '5 1 2', 'complementarity constraints are not supported'],
  ['S0 1', 'F0 1 -1 gsl_erf\nS0 1', 'line 11: the imported function "gsl_erf" is not supported'],
  ['o41', 'o74', 'the operator "alldiff" is not supported'],
  ['o41', 'o99', 'o99 is not an operator'],
  ['v1', 'v2', 'line 19: variable 2 is not defined'],
  ['C1', 'C0', 'this segment is given twice'],
  ['J1 2', 'J2 2', 'there is no row 2: the header declares 2'],
  ['0 1.5', '0 1,5', '"1,5" is not a number'],
  ['0 1.5', '0 1 500', 'the line should have ended before "500"'],
  ['g3', 'NAME', 'line 1: a .nl file starts with "g", "b"'],
  ['g3', 'b3', 'line 1: a binary .nl file was saved or read as text'],
])('changing %j to %j is refused', (from, to, message) => {
  expect(refusal(() => readNl(FULL_NL.replace(from, to)))).toContain(message);
});
