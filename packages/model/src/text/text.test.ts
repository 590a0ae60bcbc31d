import { describe, expect, it } from 'vitest';
import { FormulaError, Model } from '../index.js';
import { denseValues } from '../testing/dense.js';
import { seededRandom } from '../testing/random-graph.js';

const CHAIN = `version 1
# A chain hangs between two hooks.
let n = 6
param length = 1.5
let link = length / n
var x[i in 0..n] start i / n
var y[i in 0..n] <= 0, start -sin(pi * i / n) / 2
minimize sum(i in 1..n: y[i-1] + y[i]) /
  2
subject to taut[i in 1..n]: (x[i] - x[i-1])^2 + (y[i] - y[i-1])^2 <= link^2
x[0] = 0; y[0] = 0
x[n] = 1
-y[n] == 0
`;

function faultOf(action: () => unknown): FormulaError {
  try {
    action();
  } catch (error) {
    if (error instanceof FormulaError) return error;
    throw error;
  }
  throw new Error('Nothing was refused.');
}

describe('a formula', () => {
  it.each([
    ['-x^2', -9],
    ['2^x^2', 512],
    ['2 ** -x', 0.125],
    ['12 / x / 2 - 1 - .5e1', -4],
    ['(1 + x) × 2 − 1', 7],
    ['x\n- 1', 2],
    ['min(5, x, 4) + max(data) + sum(data, x)', 11],
    ['sum(i in 0..1: sum(j in i..1: data[j] * x))', 15],
    ['sum(i in 0..2: if(i < 2 and data[i] > 0, data[i], x))', 6],
    ['if(not x > 4 or x == 0, 1, 2) + (x != 3) + (x >= 3)', 2],
    ['mod(7, x) + round(x / 2) + pow(x, 2) + ln(x / 3) + atan2(0, x)', 12],
  ])('%s is %d at x = 3', (formula, expected) => {
    const model = new Model('var x; let data = [1, 2]');
    model.minimize(formula);
    expect(denseValues(model.problem(), [3]).values[0]).toBeCloseTo(expected, 12);
  });

  it.each([
    ['x + ', 4, 'expected a number, a name or "(", but the text ends'],
    ['2x <= 1', 2, 'a product needs "*"'],
    ['(x + 1 <= 2', 12, 'expected ")"'],
    ['x + z <= 1', 5, 'the name "z" is unknown'],
    ['constructor <= 1', 1, 'the name "constructor" is unknown'],
    ['toString(x) <= 1', 1, 'the function "toString" is unknown'],
    ['process.exit(1)', 8, 'the character "." has no meaning here'],
    ['sin(x, x) <= 1', 1, 'sin takes 1 argument, not 2'],
    ['v[2] <= 1', 3, '"v" has no entry 2: its indices go from 0 to 1'],
    ['v[x] <= 1', 3, 'cannot depend on a variable'],
    ['v[0.5] <= 1', 3, 'must be a whole number'],
    ['x[0] <= 1', 3, 'too many indices'],
    ['1 + v <= 1', 5, 'needs an index'],
    ['x <= log(-1)', 6, 'this has no value'],
    ['x / (1 - 1) <= 1', 6, 'this divisor is zero'],
    ['x + 1', 1, 'a constraint is a comparison'],
    ['x < 1', 3, 'but not <'],
    ['0 <= x >= 1', 8, 'a range has the form'],
    ['0 <= x <= v[0]', 11, 'the ends of a range cannot have variables'],
    ['2 <= x <= 1', 1, 'admit no value'],
    ['if(0 < x < 1, 1, 2) <= 1', 10, 'join comparisons with "and"'],
  ])('%s is refused at column %d', (formula, column, fault) => {
    const model = new Model('var x; var v[2]');
    const error = faultOf(() => model.constraint(formula, { where: {} }));
    expect(error).toMatchObject({ line: 1, column, fault: expect.stringContaining(fault) });
  });

  it('is quoted in the message, with the place marked', () => {
    const { message } = faultOf(() => new Model('var x\nminimize x + why'));
    expect(message.split('\n')).toEqual([
      'line 2, column 14: the name "why" is unknown',
      '  minimize x + why',
      '               ^^^',
    ]);
  });

  it('may have 100,000 terms', () => {
    const problem = new Model(`var x; minimize x${' + x'.repeat(99_999)}`).problem();
    expect(problem.cost?.[0]).toBe(100_000);
  });
});

describe("a model's text", () => {
  it('is solved, and read back by name', () => {
    const model = new Model(CHAIN);
    const solution = model.solve();
    expect(solution.status).toBe('optimal');
    expect(solution.value('x[3]')).toBeCloseTo(0.5, 5);
    expect(solution.value('y[1] - y[5]')).toBeCloseTo(0, 5);
    expect(solution.value('x[1]^2 + y[1]^2')).toBeCloseTo(0.0625, 5);
    expect(model.contents.constraints.map(({ name }) => name).slice(5, 7)).toEqual([
      'taut[6]',
      '#6',
    ]);
    model.contents.parameters[0].value = 2;
    expect(model.solve().value('x[1]^2 + y[1]^2')).toBeCloseTo(1 / 9, 5);
  });

  it('deals a list out to the entries of an array', () => {
    const text = 'param p[2] = [3, 4]; var x[2] >= p, <= 9, start [5, 6]; var y[i in 1..2] = i';
    expect(new Model(text).problem()).toMatchObject({
      lower: [3, 4, 1, 2],
      upper: [9, 9, 1, 2],
      start: [5, 6, 0, 0],
    });
  });

  it.each([
    ['CRLF and a byte-order mark', `\ufeff${CHAIN.replaceAll('\n', '\r\n')}`],
    ['CR', CHAIN.replaceAll('\n', '\r')],
    ['tabs and odd spaces', CHAIN.replaceAll(' ', '\t\u00a0\u200b')],
    ['typeset signs', CHAIN.replaceAll('<=', '≤').replaceAll('-', '−')],
  ])('means the same with %s', (_, text) => {
    expect(new Model(text).solve().x).toEqual(new Model(CHAIN).solve().x);
  });

  it.each([
    ['var x\r\nvar x', 2, 5, 'already in use'],
    ['var x >= 1, >= 2', 1, 13, 'given twice'],
    ['var x >= 1, integer', 1, 13, 'expected ">=", "<=", "=" or "start"'],
    ['\n\nvar x >= 1, <= 0', 3, 5, 'admit no value'],
    ['var x y', 1, 7, 'expected the end of the statement'],
    ['param p[3] = [1, 2]', 1, 14, 'has 2 entries, but "p" has 3'],
    ['var x[-1]', 1, 7, 'negative'],
    ['var x[i in -1..1]', 1, 7, 'a declared index goes from 0'],
    ['param n = 3\nvar x[n]', 2, 7, 'cannot depend on a variable or a parameter'],
    ['var x\nparam p = x', 2, 11, 'a parameter is set to a constant'],
    ['var x\nminimize x\nmaximize x', 3, 1, 'already has an objective'],
    ['var x\nminimize x\n + x^2', 3, 2, 'end that line with the "+"'],
    ['var x\nc: x <= 1\nc: x >= 0', 3, 1, 'already a constraint "c"'],
    ['version 2', 1, 9, 'expected version 1'],
    [`let s = sum(i in 1..1e6: ${'i + '.repeat(99)}1)`, 1, 13, 'limit of 20000000 operations'],
    ['var x[1e9]', 1, 7, 'limit of 1000000 passes'],
    ['let s = sum(i in 1..9999: sum(j in 1..9999: 1))', 1, 31, 'limit of 1000000 passes'],
  ])('%j is refused at line %d, column %d', (text, line, column, fault) => {
    const expected = { line, column, fault: expect.stringContaining(fault) };
    expect(faultOf(() => new Model(text))).toMatchObject(expected);
  });

  it('is refused past the limits on length and nesting', () => {
    expect(faultOf(() => new Model(' '.repeat(2_000_001))).fault).toContain('longer than');
    for (const opening of ['(', '-', 'sin(', '2^', '[', 'not ']) {
      const { fault } = faultOf(() => new Model(`let a = ${opening.repeat(100_000)}1`));
      expect(fault).toContain('nested more than 200 deep');
    }
  });

  it('when damaged, gives a model or a FormulaError', () => {
    const random = seededRandom(1);
    const place = () => Math.floor(random() * CHAIN.length);
    let refused = 0;
    for (let trial = 0; trial < 600; trial++) {
      const [cut, source] = [place(), place()];
      const patch = CHAIN.slice(source, source + 6 * random());
      try {
        new Model(CHAIN.slice(0, cut) + patch + CHAIN.slice(cut + 4 * random())).problem();
      } catch (error) {
        expect(error).toBeInstanceOf(FormulaError);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(300);
  });
});

describe('data from outside the text', () => {
  it('is named in it, and in later formulas', () => {
    const where = { y: Float64Array.of(1, 2, 6), rows: [[1, 2]] };
    const text = 'var m; var z[length(y)] = y; minimize sum(i in 0..length(y) - 1: (m - y[i])^2)';
    const solution = new Model(text, { where }).solve();
    where.y[2] = 0;
    expect(solution.value('m')).toBeCloseTo(3, 6);
    expect(solution.value('y[2] + z[2] + length(rows[0])')).toBe(14);
  });

  it('takes the place of the value of a param', () => {
    const text = `param a = 1; param b[i in 1..2] = i; param c = [1]; param d[2] = 0; param e = 9
      let length = length(b)`;
    const model = new Model(text, { where: { a: 2, b: [3, 4], c: [5, 6], d: 7 } });
    expect(model.contents.parameters.map(({ value }) => value)).toEqual([2, 3, 4, 5, 6, 7, 7, 9]);
    expect(model.solve().value('length')).toBe(2);
  });

  it.each([
    ['var y', { y: [1] }, 'column 5: "y" is given as data'],
    ['param p = 1', { p: [1, 2] }, '"p" is given 2 values, but has 1'],
    ['', { y: [[1], [2, NaN]] }, 'options.where.y[1][1] is NaN'],
    ['', { 'a b': 1 }, 'the name "a b" is not'],
    ['let n = length(y)', { y: 1 }, 'length takes an array'],
  ])('is refused in %j with %j', (text, where, message) => {
    expect(() => new Model(text, { where })).toThrow(message);
  });
});
