import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DISC, nlText } from '../testing/problems.js';
import { folderWith } from '../testing/process.js';

function parsedSol(text: string) {
  const [message, body] = text.split('\n\nOptions\n');
  const lines = body.split('suffix')[0].trimEnd().split('\n');
  return { message, numbers: lines.slice(0, -1).map(Number), ending: lines.at(-1) };
}

test.each(['stub', 'stub.nl'])('%s -AMPL writes the duals and the point', async (stub) => {
  const { run, read } = folderWith({ 'stub.nl': DISC });
  expect(await run([stub, '-AMPL'])).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^Superbasic \S+\niteration .*: optimal; /s),
    stderr: '',
  });
  expect(parsedSol(read('stub.sol'))).toEqual({
    message: expect.stringMatching(/^Superbasic [\d.]+: optimal; objective /),
    numbers: [3, 1, 1, 0, 1, 1, 2, 2, 0.5, 1, 1].map((value) => expect.closeTo(value, 5)),
    ending: 'objno 0 0',
  });
});

test.each([
  [DISC.replace('r\n1 2', 'r\n1 -2'), 200],
  [nlText({ variables: 1 }, 'O0 1; o77; v0; b; 2 1'), 300],
  // max(x^2, 1e30) is flat around the start.
  [nlText({ variables: 1 }, 'O0 1; o12; 2; o77; v0; n1e30; b; 3'), 101],
])('outcome %# has the result code that it should, and exit code 0', async (text, result) => {
  const { run, read } = folderWith({ 'stub.nl': text });
  expect((await run(['stub', '-AMPL'])).code).toBe(0);
  expect(parsedSol(read('stub.sol')).ending).toBe(`objno 0 ${result}`);
});

test.each([
  ['major_iterations 1 hessian quasi-newton', [], 400],
  ['Major_iterations_limit = 1', ['major_iterations=100'], 0],
  ['options_file="my options"', [], 400],
  ['', ['options_file=my options'], 400],
  ['maximize time_limit=0', [], 402],
])('superbasic_options=%j with %j gives code %d', async (superbasic_options, words, result) => {
  const { run, read } = folderWith({
    'stub.nl': DISC,
    'my options': 'Begin\nMajor iterations 1\nEnd\n',
  });
  await run(['stub', '-AMPL', ...words], { env: { superbasic_options } });
  expect(parsedSol(read('stub.sol')).ending).toBe(`objno 0 ${result}`);
});

test('objno chooses the objective, and warnings are in the message', async () => {
  const text = nlText(
    { variables: 1, objectives: 2, integers: 1 },
    'O0 0; v0; O1 1; v0; b; 0 -1.5 2.5',
  );
  const { run, read } = folderWith({ 'stub.nl': text });
  expect((await run(['stub', '-AMPL', 'objno=2'])).stdout).toContain('Warning: integrality');
  const { message, numbers, ending } = parsedSol(read('stub.sol'));
  expect([numbers.at(-1), ending]).toEqual([2.5, 'objno 1 0']);
  expect(message).toContain('Warning: integrality is ignored');
});

test.each([
  ['majr_iterations=5', 'Major iterations'],
  ['hessian=maybe', 'option "hessian" cannot be "maybe"'],
])('%s is refused, and no .sol file is written', async (word, cause) => {
  const { run, read } = folderWith({ 'stub.nl': DISC });
  expect(await run(['stub', '-AMPL', word])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(() => read('stub.sol')).toThrow('ENOENT');
});

test.each([
  [0, [3, -2, 0], [3, 0, 0], [0, -2, 0]],
  [1, [3, -2, 0], [0, -2, 0], [3, 0, 0]],
])('in sense %d, the bounds have their multipliers', async (sense, rc, lower, upper) => {
  // 3 x - 2 y, with x in [1, 2], y fixed at 4, and a free z that has no effect.
  const body = `O0 ${sense}; n0; b; 0 1 2; 4 4; 3; G0 2; 0 3; 1 -2`;
  const { run, read } = folderWith({ 'stub.nl': nlText({ variables: 3, gradient: 2 }, body) });
  await run(['stub', '-AMPL']);
  const suffixes = Object.entries({ rc, lower_bound_duals: lower, upper_bound_duals: upper }).map(
    ([name, values]) =>
      `suffix 4 3 ${name.length + 1} 0 0\n${name}\n${values.map((value, j) => `${j} ${value}\n`).join('')}`,
  );
  expect(read('stub.sol').split('objno 0 0\n')[1]).toBe(suffixes.join(''));
});

test.each([
  ['stub', false, /optimal.*x\[1\] +1/s],
  ['-s stub', true, /optimal.*x\[1\] +1/s],
  ['stub -AMPLln', true, /optimal/],
  ['stub wantsol=13 outlev=0', true, /^Superbasic \S+\n\n +row +multiplier\n +row 0 +0\.\d+\n$/],
  ['-=', false, /wantsol.*Major iterations limit/s],
  ['-?', false, /^Usage/],
])('%s is one of the usual forms', async (line, writesSol, output) => {
  const { path, run } = folderWith({ 'stub.nl': DISC });
  expect(await run(line.split(' '))).toEqual({
    code: 0,
    stdout: expect.stringMatching(output),
    stderr: '',
  });
  expect(existsSync(join(path, 'stub.sol'))).toBe(writesSol);
});
