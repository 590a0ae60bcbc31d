import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { asText, writeRows } from '@superbasic/formats/table';
import type { Outcome } from '@superbasic/sweep';
import { InOrder } from '@superbasic/sweep/internal';
import { BadInput } from '../bad-input.js';
import { withFile } from '../files.js';
import type { Cases } from './cases.js';
import type { Entry } from './journal.js';

/** Their last point answers nothing, and would only mislead a chart or an average. */
const WITHOUT_POINT = ['infeasible', 'unbounded', 'undefined', 'bad-input', 'error'];

/** The table of results, which grows in the order of the cases whatever order they end in. */
export class ResultsFile {
  readonly headers: string[];
  /** How many of the cases that are written ended in each way. */
  readonly statuses = new Map<string, number>();
  private readonly rows = new InOrder<readonly string[]>();
  private written = 0;
  /** An older file is left alone until there is something to replace it with. */
  private descriptor: number | undefined = undefined;

  constructor(
    private readonly path: string,
    private readonly cases: Cases,
    private readonly variables: readonly string[],
  ) {
    this.headers = [...cases.headers, 'status', 'objective', ...variables, 'message'];
    withFile(path, () => {
      const old = statSync(path, { throwIfNoEntry: false });
      if (old && !old.isFile()) throw new BadInput(`${path}: the results must go to a plain file`);
      if (old) accessSync(path, constants.W_OK);
      accessSync(dirname(path), constants.W_OK);
    });
  }

  /** How many cases have a result, written or waiting. */
  get size(): number {
    return this.rows.size;
  }

  has(index: number): boolean {
    return this.rows.has(index);
  }

  cellsOf({ status, message, objective, x }: Outcome): string[] {
    const cellOf = (value: number) =>
      Number.isFinite(value) && !WITHOUT_POINT.includes(status) ? String(value) : '';
    const remark =
      status === 'optimal' ? '' : message.replace(/ The warm start goes on[^.]*\./, '');
    const values = this.variables.map((_, j) => cellOf(x[j]));
    return [asText(status), cellOf(objective), ...values, asText(remark)];
  }

  add({ first, rows }: Entry): void {
    const { path, cases, statuses } = this;
    const lines = this.rows.put(first, rows).map((cells) => {
      statuses.set(cells[0], (statuses.get(cells[0]) ?? 0) + 1);
      return [...cases.cellsOf(this.written++), ...cells];
    });
    withFile(path, () => {
      if (this.descriptor === undefined) {
        this.descriptor = openSync(path, 'w');
        lines.unshift(this.headers.map(asText));
      }
      writeFileSync(this.descriptor, writeRows(lines));
    });
  }

  /** Once this returns, the rows are on the disk. */
  close(): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    withFile(this.path, () => {
      fsyncSync(descriptor);
      closeSync(descriptor);
    });
  }
}
