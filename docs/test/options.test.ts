import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './blocks.js';
import { optionTables } from './option-tables.js';

const PAGE = join(ROOT, 'docs/options.md');
const TABLE = /(<!-- table: ([\w-]+) -->\n\n)(?:\|.*\n?)+/g;

test('options.md agrees with the declarations (vitest run docs/test/options -u mends it)', async () => {
  const page = readFileSync(PAGE, 'utf8');
  expect([...page.matchAll(TABLE)].map((match) => match[2])).toEqual(Object.keys(optionTables));
  const current = page.replace(TABLE, (_, marker, name) => marker + optionTables[name]);
  await expect(current).toMatchFileSnapshot(PAGE);
});
