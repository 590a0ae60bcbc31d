import { expect, test } from 'vitest';
import { readNl, writeSol } from '../index.js';
import { FULL_NL } from '../testing/samples.js';

const linesOf = (text: string) => text.replaceAll('\n', '|');

test('lists the options, the sizes, the duals, the point and the code', () => {
  const solution = { message: 'Solved', code: 0, x: [0.1 + 0.2, 1e-30], multipliers: [3, -4] };
  expect(linesOf(writeSol(readNl(FULL_NL), solution))).toBe(
    'Solved||Options|3|1|1|0|2|2|2|2|3|-4|0.30000000000000004|1e-30|objno 0 0|',
  );
});

test('repeats a tolerance, leaves out NaN, and lets no line end the message early', () => {
  const file = readNl(FULL_NL.replace('g3 1 1 0', 'g3 1 3 0 0.001'));
  const solution = { message: 'a\n\nOptions\nb', code: 500, x: [Number.NaN, 1], objective: 1 };
  expect(linesOf(writeSol(file, solution))).toBe('a|b||Options|5|1|3|0|2|0|2|0|0.001|objno 1 500|');
});
