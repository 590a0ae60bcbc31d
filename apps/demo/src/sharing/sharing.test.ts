import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { Model } from '@superbasic/model';
import { expect, test } from 'vitest';
import { storedLink } from '../testing/stored.js';
import { javaScriptOf } from './javascript.js';
import { hashOf, sharedIn } from './link.js';

const linkTo = (json: string) => `#share/1/${gzipSync(json).toString('base64url')}`;

test('a link gives back its texts, and one of version 1 still opens', async () => {
  const shared = { scene: 'fit', text: 'var é ≥ 1 # 🙂', options: '', data: 'a\n1', decimal: '' };
  expect(await sharedIn(await hashOf(shared))).toEqual(shared);
  expect((await sharedIn(storedLink)).data).toBe('k;v\n1;1,5\n2;2,5');
});

test.each([
  ['of a later version', '#share/2/abc', 'of version 2'],
  ['that is cut off', storedLink.slice(0, -20), 'damaged'],
  ['that is not base64', '#share/1/%%%', 'damaged'],
  ['with no fields', linkTo('null'), 'damaged'],
  ['whose text is no string', linkTo('{"scene":"","text":{}}'), 'damaged'],
  ['that expands too far', linkTo(' '.repeat(2 ** 22 + 1)), 'limit of 4 MiB'],
  ['that is too long', `#share/1/${'A'.repeat(500_001)}`, 'limit of 500,000'],
])('a link %s is refused', async (_, hash, message) => {
  await expect(sharedIn(hash)).rejects.toThrow(message);
});

test('copied JavaScript solves the model, and keeps its text as text', () => {
  const remark = ['# `+oops+` $', '{oops} \\` \\u </script> <!-- <script> \\'].join('');
  const text = `${remark}\nvar m\nminimize (m - sum(__proto__) - sum(a_b))^2`;
  const source = { kind: 'text', text, data: '__proto__,a`b\n1,2\n3,4' } as const;
  const code = javaScriptOf(source, 'Begin\nMajor iterations limit 50\nEnd');
  expect(code).not.toMatch(/<\/?script|<!--/);
  expect(code).toContain('iterationLimit: 50');
  const body = `${code.replace(/^import.*/, '')};[text, solution.x[0]]`;
  const [read, optimum] = runInNewContext(body, { Model, console: { log() {} } });
  expect(read).toBe(text);
  expect(optimum).toBeCloseTo(10, 8);
});
