import { parseLine } from '@superbasic/options-parser';
import { optionTable, settingsFrom } from '@superbasic/sqp/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { listKeywords, OptionSet } from '../internal.js';
import { inKeywords, parameters, vocabulary } from './keywords.js';

const keywords = listKeywords();
const lineOf = (phrase: string, takes: string) =>
  takes === 'nothing' ? phrase : `${phrase} ${takes === 'name' ? 'COST' : 1}`;
const meaningOf = (line: string) => parseLine(line, vocabulary).option?.keyword.meaning;

function read(source: string | Uint8Array) {
  const options = new OptionSet();
  const diagnostics = options.readFile(source);
  return {
    ...options.solverOptions(),
    errors: diagnostics.filter(({ severity }) => severity === 'error'),
  };
}

describe('the table of keywords', () => {
  it('reads each keyword as itself, and each synonym as its keyword', () => {
    for (const { keyword, synonyms, takes, description } of keywords) {
      const option = parseLine(lineOf(keyword.toUpperCase(), takes), vocabulary).option;
      expect(option?.keyword.phrase).toBe(keyword);
      for (const synonym of synonyms)
        expect(meaningOf(lineOf(synonym, takes))).toBe(option?.keyword.meaning);
      expect(description).not.toBe('');
    }
  });

  it('has a note for each keyword that has no effect', () => {
    for (const { keyword, takes } of keywords.filter(
      ({ scope }) => scope === 'none' || scope === 'routines',
    )) {
      expect(new OptionSet().readLine(lineOf(keyword, takes))).toMatchObject([
        { severity: 'note', message: expect.stringContaining('has no effect') },
      ]);
    }
  });

  it('gives the solver only values that it allows, and fits in the arrays', () => {
    for (const { keyword, takes } of keywords) {
      for (const value of takes === 'nothing' ? [''] : [-1, 0, 0.5, 1, 2, 3, 1e9]) {
        const options = new OptionSet();
        options.readLine(`${keyword} ${value}`);
        const shape = { variables: 3, rows: 2, nonlinearVariables: 1 };
        expect(() =>
          [options.solverOptions(), options.nagOptions(shape)].map(settingsFrom),
        ).not.toThrow();
      }
    }
    expect(parameters.length).toBeLessThan(599);
  });

  it("takes descriptions from the solver's own table", () => {
    expect(keywords.find(({ keyword }) => keyword === 'Major optimality tolerance')).toMatchObject({
      synonyms: ['Optimality tolerance'],
      default: '2e-6',
      solverDefault: '1e-6',
      description: optionTable.optimalityTolerance.description,
    });
    expect(inKeywords('Raise functionPrecision, not myRow.')).toBe(
      'Raise "Function precision", not myRow.',
    );
  });

  it.each([
    ['LU factor tol 2', 'LU factor tolerance 2'],
    ['System info yes', 'System information Yes'],
    ['Major Iteration limit 2', 'Major iterations limit 2'],
    ['Itns 2', 'Iterations limit 2'],
    ['Line search tolerance .5', 'Linesearch tolerance .5'],
    ['Derivative line search', 'Derivative linesearch'],
    ['Non-derivative line search', 'Nonderivative linesearch'],
    ['Print level (jflxb) 00001', 'Major print level 1'],
    ['LU               Rook Pivoting', 'LU rook pivoting'],
    ['QP solver cholesky', 'QPSolver Cholesky'],
    ['JACOBIAN SPARSE', 'Jacobian Sparse'],
    ['No List', 'Nolist'],
    ['Summary 6', 'Summary file 6'],
    ['Solution if optimal', 'Solution If Optimal, Infeasible, or Unbounded'],
    ['Max', 'Maximize'],
  ])('reads "%s" as "%s"', (typed, full) => {
    expect(meaningOf(full)).toBeDefined();
    expect(meaningOf(typed)).toBe(meaningOf(full));
  });
});

describe('an OptionSet', () => {
  const text =
    'Begin café\n  Major iterations 000111 * naïve – “really”\n  Feasibility tolerance = 1.0D-4\n  LU rook pivoting\nEnd\n';
  const expected = {
    iterationLimit: 111,
    minorFeasibilityTolerance: 1e-4,
    luPivoting: 'rook',
    errors: [],
  };
  const utf16 = (source: string) => Buffer.from(source, 'utf16le');

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', utf16(`\uFEFF${text}`)],
    ['UTF-16BE', utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16 with no mark', utf16(text)],
    ['Windows-1252', Buffer.from(text.replace('–', '\x96').replace(/[“”]/g, '\x93'), 'latin1')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['no last line end', text.trimEnd()],
    ['tabs', text.replaceAll(' ', '\t')],
    ['no-break spaces', text.replaceAll(' ', '\u00a0')],
    [
      'no-break spaces in Windows-1252',
      Buffer.from(text.replace(/\*.*/, '*').replaceAll(' ', '\xa0'), 'latin1'),
    ],
    [
      'zero-width spaces',
      text.replace(/(\w+)/g, '\u200b$1\u200b').replace('iterations', 'itera\u200btions'),
    ],
    ['capitals', text.toUpperCase()],
    ['text after End', text.replace('End', 'END of it (obj = -15.5)\n1.0 .95')],
    ['a long comment', text.replace('*', `*${'-'.repeat(200)}`)],
  ])('gets the same settings from %s', (_, source) => {
    expect(read(source)).toEqual(expected);
  });

  it('gives the sense only when it is set, and no limit for a time of 0', () => {
    const options = new OptionSet();
    expect([options.maximize, options.solverOptions()]).toEqual([undefined, {}]);
    options.readLine('Maximize');
    options.readLine('Time limit 0');
    expect([options.maximize, options.solverOptions()]).toEqual([
      true,
      { feasiblePoint: false, timeLimit: Infinity },
    ]);
  });

  it('says that a second block is not read', () => {
    expect(new OptionSet().readFile('Begin\nEnd\nBegin\nEnd')).toMatchObject([
      { severity: 'note', line: 2 },
    ]);
  });

  it('turns any jumble of keywords into settings that the solver takes, or into placed errors', () => {
    const words = keywords.flatMap(({ keyword }) => [keyword, ...keyword.split(' ')]);
    const item = fc.oneof(
      fc.constantFrom(...words),
      fc.constantFrom('0', '-1', '1e400', '1,5', '.5', '=', '*', '(', 'End'),
    );
    const lines = fc.array(
      fc.array(item, { maxLength: 3 }).map((items) => items.join(' ')),
      { maxLength: 3 },
    );
    const property = fc.property(lines, (body) => {
      const { errors, ...options } = read(['Begin', ...body, 'End'].join('\n'));
      settingsFrom(options);
      if (errors.length > 0) expect(options).toEqual({});
      for (const { line, column, length } of errors)
        expect(column + length - 1).toBeLessThanOrEqual(body[line - 2].length);
    });
    fc.assert(property, { seed: 5, numRuns: 400 });
  });
});
