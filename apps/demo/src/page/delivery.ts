import { decode, formatOf } from '@superbasic/formats/internal';
import { decodeText, limits } from '@superbasic/options-parser';
import { bytesOf } from '../file-bytes.js';

/** What a set of files holds. Texts go to the editors, and the other files to the worker. */
export interface Delivery {
  readonly model?: { readonly name: string; readonly text: string };
  readonly data?: string;
  readonly options?: string;
  readonly problem: readonly File[];
}

const MOST_BYTES = 2 ** 22;

export async function deliveryOf(files: readonly File[]): Promise<Delivery> {
  const options = theOne(files, /\.(opt|spc|specs?)$/i, 'options file');
  const table = theOne(files, /\.(csv|tsv|xlsx?|ods)(\.gz)?$/i, 'table');
  const rest = files.filter((file) => file !== options && file !== table);
  if (table && !/\.[ct]sv(\.gz)?$/i.test(table.name)) {
    throw new Error(`${table.name}: this is a workbook. Save its sheet as CSV.`);
  }
  const model = rest.length === 1 ? await modelIn(rest[0]) : undefined;
  const problem = model ? [] : rest;
  if (table && problem.length > 0) {
    throw new Error(`${table.name}: a table goes with one file of model text, or alone.`);
  }
  if (options && options.size > limits.size) {
    throw new Error(`${options.name}: it is larger than ${limits.size} bytes.`);
  }
  return {
    model,
    problem,
    data: table && decode(await bytesOf(table, MOST_BYTES)),
    options: options && decodeText(new Uint8Array(await options.arrayBuffer())),
  };
}

function theOne(files: readonly File[], ending: RegExp, kind: string): File | undefined {
  const found = files.filter(({ name }) => ending.test(name));
  if (found.length > 1) throw new Error(`Give one ${kind} at a time, not ${found.length}.`);
  return found[0];
}

async function modelIn(file: File): Promise<Delivery['model']> {
  const { name } = file;
  if (/\.(nl|mps|qps|row|col)(\.gz)?$/i.test(name)) return undefined;
  // A file that is too large to be model text is the worker's to read, or to refuse.
  const bytes = await bytesOf(file, MOST_BYTES).catch(() => undefined);
  return bytes && formatOf(name, bytes) === 'model' ? { name, text: decode(bytes) } : undefined;
}
