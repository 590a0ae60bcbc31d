import { createHash } from 'node:crypto';
import type { ModelSource } from '@superbasic/sweep/internal';
import type { Cases } from './cases.js';
import type { Fingerprints } from './journal.js';

/** Of what was read, so that a file which is only saved in another way has not changed. */
export function fingerprintsOf(source: ModelSource, cases: Cases, options: object): Fingerprints {
  return {
    model: digestOf([[source.text], ...named(source.where), ...source.entries]),
    cases: digestOf(rowsOf(cases)),
    options: digestOf(named(options)),
  };
}

function named(values: object): unknown[][] {
  return Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));
}

function* rowsOf({ headers, table, cellsOf }: Cases): Generator<readonly string[]> {
  yield headers;
  for (let index = 0; index < table.count; index++) yield cellsOf(index);
}

/** Values are taken as strings, since JSON would make null of either infinity. */
function digestOf(rows: Iterable<readonly unknown[]>): string {
  const hash = createHash('sha256');
  for (const row of rows) hash.update(JSON.stringify(row.map(String)));
  return hash.digest('hex');
}
