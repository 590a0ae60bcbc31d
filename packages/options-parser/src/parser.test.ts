import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  decodeText,
  type Keyword,
  limits,
  parseBlock,
  parseKeyword,
  parseLine,
  parseNumber,
  Vocabulary,
} from './index.js';

const keyword = (phrase: string, takes: Keyword<string>['takes'], meaning = phrase) => ({
  phrase,
  takes,
  meaning,
});
const vocabulary = new Vocabulary([
  keyword('Maximize', 'nothing'),
  keyword('Major iterations limit', 'integer'),
  keyword('Major step limit', 'real'),
  keyword('Iterations limit', 'integer'),
  keyword('Itns', 'integer', 'Iterations limit'),
  keyword('Linesearch tolerance', 'real'),
  keyword('Time limit', 'real'),
  keyword('Timers level', 'integer'),
  keyword('Summary', 'integer'),
  keyword('Summary frequency', 'integer'),
  keyword('Objective', 'name'),
]);

describe('a number', () => {
  it.each([
    ['000111', 111],
    ['+.5', 0.5],
    ['-2.', -2],
    ['1.0D-4', 1e-4],
    ['1e+02', 100],
    ['2.5-3', 2.5e-3],
  ])('%s is %d', (text, value) => {
    expect(parseNumber(text)).toBe(value);
  });

  it.each(['', '.', '1,5', '1-4', '1e', '0x10', '1_000', 'Infinity', '1.2.3'])(
    '"%s" is not one',
    (text) => {
      expect(parseNumber(text)).toBeUndefined();
    },
  );
});

describe('a line', () => {
  it.each([
    ['Major iterations limit 50', 'Major iterations limit', 50],
    ['\tmajor ITER=50*comment', 'Major iterations limit', 50],
    ['Major iterations (was 20) 1e3', 'Major iterations limit', 1000],
    ['It 5', 'Iterations limit', 5],
    ['Line search tol \u22120.5\u200b', 'Linesearch tolerance', -0.5],
    ['Time 5', 'Time limit', 5],
    ['Summary 6', 'Summary', 6],
    ['Objective = COST', 'Objective', 'COST'],
    ['Max', 'Maximize', undefined],
  ])('%j sets %s', (text, meaning, value) => {
    const { option } = parseLine(text, vocabulary);
    expect([option?.keyword.meaning, option?.value]).toEqual([meaning, value]);
  });

  it.each(['', '  = ', '* Maximize'])('%j is blank', (text) => {
    expect(parseLine(text, vocabulary)).toEqual({});
  });

  it.each([
    ['Time limit 1,5', '1,5', 'has a comma', 'Time limit'],
    [
      '  Major 5',
      'Major',
      'it fits "Major iterations limit" and "Major step limit"',
      'Major iterations limit',
    ],
    ['Max iterations 5', 'Max iterations', '"Max" would mean "Maximize"', 'Major iterations limit'],
    ['Mayor step 2', 'Mayor step', 'is not a keyword', 'Major step limit'],
    ['Maximize 1', '1', 'takes no value', 'Maximize'],
    ['Itns', 'Itns', 'needs a whole number', 'Itns'],
    ['Itns many', 'many', 'is not a number', 'Itns'],
    ['Itns 2.5', '2.5', 'is not a whole number', 'Itns'],
    ['Itns 10 000', '000', 'takes one value', 'Itns'],
    ['Time 1e999', '1e999', 'is too large', 'Time limit'],
    ['Time 0.123456789012345', '0.123456789012345', 'more than 16 characters', 'Time limit'],
  ])('%j is refused at %j', (text, culprit, cause, nearest) => {
    expect(parseLine(text, vocabulary, 3)).toEqual({
      error: {
        severity: 'error',
        line: 3,
        column: text.indexOf(culprit) + 1,
        length: culprit.length,
        message: expect.stringContaining(cause),
        nearest,
      },
    });
  });

  it('may be a keyword without its value', () => {
    expect(parseKeyword('major step', vocabulary).option?.keyword.phrase).toBe('Major step limit');
    expect(parseKeyword('major step 2', vocabulary).error?.column).toBe(12);
  });
});

describe('a block', () => {
  it('runs from Begin to End, and says where the next may start', () => {
    const text =
      '* first\nBEGIN one = (1)\n\nItns 1\nend two\nSkip Begin\nnonsense\nEnd\nBegin\nItns 2\nEnd';
    const first = parseBlock(text, vocabulary);
    expect(first).toMatchObject({
      fault: undefined,
      options: [{ value: 1, line: 4 }],
      diagnostics: [],
      nextLine: 6,
    });
    expect(first.lines).toEqual(['BEGIN one = (1)', '', 'Itns 1', 'end two']);
    expect(parseBlock(text, vocabulary, first.nextLine).options).toMatchObject([
      { value: 2, line: 10 },
    ]);
  });

  it('has a note for text before Begin', () => {
    expect(parseBlock('Itns 1\nBegin\nEnd', vocabulary)).toMatchObject({
      fault: undefined,
      diagnostics: [{ severity: 'note', line: 1 }],
    });
  });

  it.each([
    ['bad-lines', [2, 4], 'Begin\nfoo\nItns 1\nbar\nEnd'],
    ['no-begin', [1], ''],
    ['no-end', [2], 'Begin\nItns 1\n'],
    ['no-end', [2], 'Begin\nBegin\nEnd'],
    ['endrun', [1], 'Endrun\nBegin\nEnd'],
    ['too-large', [2], `Begin\n${'a'.repeat(limits.lineLength + 1)}\nEnd`],
    ['too-large', [1], ' '.repeat(limits.size + 1)],
  ])('is refused as %s, at lines %j', (fault, lines, text) => {
    const block = parseBlock(text, vocabulary);
    expect([block.fault, block.diagnostics.map(({ line }) => line)]).toEqual([fault, lines]);
  });

  it('stops at the limit on bad lines', () => {
    expect(parseBlock(`Begin\n${'?\n'.repeat(100_000)}`, vocabulary).diagnostics).toHaveLength(
      limits.errors + 1,
    );
  });

  it('is good or has a placed error, whatever the bytes', () => {
    const piece = fc.oneof(
      fc.constantFrom('Begin\n', '\nEnd', 'Major ', 'Itns ', '\r', '(', ')', '*', '1.e', '-'),
      fc.string({ unit: 'binary', maxLength: 4 }),
    );
    const source = fc.oneof(
      fc.uint8Array(),
      fc.array(piece, { maxLength: 20 }).map((pieces) => `Begin\n${pieces.join('')}`),
    );
    const property = fc.property(source, (input) => {
      const { fault, diagnostics } = parseBlock(input, vocabulary);
      expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(fault !== undefined);
      for (const { line, column, message } of diagnostics)
        expect(line >= 1 && column >= 1 && !/\p{Cc}/u.test(message)).toBe(true);
    });
    fc.assert(property, { seed: 7, numRuns: 2000 });
  });
});

describe('decoding', () => {
  const text = 'Begin * café – 5 €';
  it.each([
    Buffer.from(text),
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
    Buffer.from('Begin * caf\xe9 \x96 5 \x80', 'latin1'),
  ])('gives the same text from encoding %#', (bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });
});
