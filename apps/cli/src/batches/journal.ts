import {
  appendFileSync,
  createReadStream,
  existsSync,
  rmSync,
  statSync,
  truncateSync,
} from 'node:fs';
import { createInterface } from 'node:readline';
import { BadInput } from '../bad-input.js';
import { withFile, writeResult } from '../files.js';

const FORMAT = 'superbasic sweep journal';
const VERSION = 1;

/** A digest of each thing that the results depend on. */
export interface Fingerprints {
  readonly model: string;
  readonly cases: string;
  readonly options: string;
}

/** The cells of the results of consecutive cases, without the cases' own. */
export interface Entry {
  readonly first: number;
  readonly rows: readonly (readonly string[])[];
}

const CHANGES: Record<keyof Fingerprints, string> = {
  model: 'the model or its data has changed',
  cases: 'the cases have changed',
  options: 'the options have changed',
};

/**
 * The results of an unfinished sweep, in the order in which they came. It has a line of JSON that
 * says which sweep it is, and then one for each entry.
 */
export class Journal {
  constructor(
    private readonly path: string,
    private readonly fingerprints: Fingerprints,
  ) {}

  /** What earlier runs saved. A line that a kill has cut short is dropped, with any after it. */
  async *replay(): AsyncGenerator<Entry> {
    const { path } = this;
    if (!existsSync(path)) return;
    const { size } = withFile(path, () => statSync(path));
    const input = createReadStream(path);
    let sound = 0;
    try {
      for await (const line of createInterface({ input })) {
        const [content, end] = [parsed(line), sound + Buffer.byteLength(line) + 1];
        if (sound === 0) this.checkHead(end <= size ? content : undefined);
        else if (end <= size && isEntry(content)) yield content;
        else break;
        sound = end;
      }
    } catch (error) {
      withFile(path, () => {
        throw error;
      });
    } finally {
      input.destroy();
    }
    if (sound === 0) this.remove();
    else if (sound < size) withFile(path, () => truncateSync(path, sound));
  }

  append(entry: Entry): void {
    const { path, fingerprints } = this;
    if (!existsSync(path))
      writeResult(
        path,
        `${JSON.stringify({ format: FORMAT, version: VERSION, ...fingerprints })}\n`,
      );
    withFile(path, () => appendFileSync(path, `${JSON.stringify(entry)}\n`));
  }

  remove(): void {
    withFile(this.path, () => rmSync(this.path, { force: true }));
  }

  private checkHead(head: Record<string, unknown> | undefined): void {
    const refusal = (fault: string) => new BadInput(`${this.path}: ${fault}`);
    if (head?.format !== FORMAT) throw refusal('this is not the journal of a sweep: move it away');
    if (head.version !== VERSION)
      throw refusal(`the journal has version ${head.version}, but this release reads ${VERSION}`);
    const parts = Object.keys(CHANGES) as (keyof Fingerprints)[];
    const changed = parts.find((part) => head[part] !== this.fingerprints[part]);
    if (!changed) return;
    const remedy = 'Undo that to go on, or delete this file to start afresh';
    throw refusal(`${CHANGES[changed]} since this sweep began. ${remedy}`);
  }
}

function parsed(line: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function isEntry(content: unknown): content is Entry {
  const { first, rows } = (content ?? {}) as Partial<Entry>;
  const isRow = (row: unknown) =>
    Array.isArray(row) && row.every((cell) => typeof cell === 'string');
  return Number.isInteger(first) && Array.isArray(rows) && rows.every(isRow);
}
