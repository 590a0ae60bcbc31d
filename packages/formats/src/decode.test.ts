import { describe, expect, test } from 'vitest';
import { limits, readMps, readNl, type Source } from './index.js';
import { refusal, valuesAt } from './testing/outcomes.js';
import { FIXED_MPS, FULL_NL } from './testing/samples.js';

const utf8 = (text: string) => Buffer.from(text);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

const WAYS_TO_SAVE: Record<string, (text: string) => Source> = {
  'UTF-8 with a mark': (text) => utf8(`\ufeff${text}`),
  'a string with a mark': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 LE with no mark': utf16,
  'UTF-16 BE with no mark': (text) => utf16(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text.replace('\n', ' caf\xe9 \x93\n'), 'latin1'),
  CRLF: (text) => utf8(text.replaceAll('\n', '\r\n')),
  CR: (text) => utf8(text.replaceAll('\n', '\r')),
  'blank lines and trailing blanks': (text) => text.replaceAll('\n', ' \t\n\n'),
  'no-break spaces': (text) => utf8(text.replaceAll(' ', '\u00a0')),
  'zero-width spaces': (text) => utf8(text.replaceAll('1', '\u200b1')),
  'a DOS end mark': (text) => utf8(`${text}\x1a`),
};

describe.each(Object.entries(WAYS_TO_SAVE))('%s', (_, save) => {
  test('gives the same MPS problem', () => {
    expect(readMps(save(FIXED_MPS))).toEqual(readMps(FIXED_MPS));
  });

  test('gives the same .nl problem', () => {
    const [saved, clean] = [readNl(save(FULL_NL)), readNl(FULL_NL)];
    expect(saved.outline).toEqual(clean.outline);
    expect(valuesAt(saved, [1, 2])).toEqual(valuesAt(clean, [1, 2]));
  });
});

test('names in Windows-1252 keep their letters', () => {
  const bytes = Buffer.from(FIXED_MPS.replace('BLEND', '\x80 caf\xe9'), 'latin1');
  expect(readMps(bytes).name).toBe('€ café');
});

test('gzip data and input past the size limit are refused', () => {
  expect(refusal(() => readMps(Uint8Array.of(0x1f, 0x8b, 8)))).toContain('compressed with gzip');
  expect(refusal(() => readNl(new Uint8Array(limits.size + 1)))).toContain('limit of 256 MiB');
});
