import { FormatError, limits, type NlFile, readMps, readNl } from '@superbasic/formats';
import { asNonlinear, crossedBounds } from '@superbasic/formats/internal';
import type { Problem } from '@superbasic/sqp';

export interface Statement {
  readonly name: string;
  readonly problem: Problem;
  readonly warnings: readonly string[];
}

const hasEnding = (file: File, ending: string) =>
  new RegExp(`\\.(${ending})(\\.gz)?$`, 'i').test(file.name);

/** Reads a problem, with the .row and .col files that may come with it. */
export async function readFiles(files: readonly File[]): Promise<Statement> {
  const problems = files.filter((file) => !hasEnding(file, 'row|col'));
  if (problems.length === 0) throw new Error('Give the .nl file together with its names.');
  if (problems.length > 1) throw new Error(`Give one problem at a time, not ${problems.length}.`);
  const [file] = problems;
  const bytes = await bytesOf(file);
  const [rowNames, variableNames] = await Promise.all(
    ['row', 'col'].map((ending) => {
      const names = files.find((other) => hasEnding(other, ending));
      return names && bytesOf(names);
    }),
  );

  const looksLikeNl = /^[gb]\d/.test(String.fromCharCode(...bytes.subarray(0, 2)));
  try {
    if (hasEnding(file, 'nl') || (looksLikeNl && !hasEnding(file, 'mps|qps'))) {
      const { name, outline, compile, warnings } = readNl(bytes, { rowNames, variableNames });
      checkOutline(file, outline);
      return { name, problem: compile(), warnings };
    }
    const { name, problem, warnings } = readMps(bytes);
    checkOutline(file, problem);
    return { name, problem: asNonlinear(problem), warnings };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const place = error.line === undefined ? '' : `, line ${error.line}`;
    throw new Error(`${file.name}${place}: ${error.fault}.`);
  }
}

function checkOutline(file: File, outline: NlFile['outline']): void {
  const fault = outline.lower.length ? crossedBounds(outline) : 'It has no variables.';
  if (fault) throw new Error(`${file.name}: ${fault}`);
}

/** The bytes of a file, expanded if it is gzipped. Expansion ends as soon as it passes the limit. */
export async function bytesOf(file: File, limit: number = limits.size): Promise<Uint8Array> {
  const tooLarge = `larger than the limit of ${limit / 2 ** 20} MiB`;
  const refuse = (fault: string): never => {
    throw new Error(`${file.name}: ${fault}.`);
  };
  if (file.size > limit) refuse(`the file is ${tooLarge}`);
  const bytes = new Uint8Array(
    await file.arrayBuffer().catch(() => refuse('it is a folder, or has changed: open it again')),
  );
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;

  const reader = inSips(bytes).pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const { value } = await reader
      .read()
      .catch(() => refuse('the gzip data is cut off or damaged'));
    if (!value) return joined(chunks, size);
    chunks.push(value);
    size += value.length;
    if (size <= limit) continue;
    await reader.cancel();
    refuse(`once expanded, the file is ${tooLarge}`);
  }
}

/** A browser expands each chunk whole, up to a thousandfold, so the chunks must be small. */
function inSips(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  let start = 0;
  return new ReadableStream({
    pull(controller) {
      const sip = bytes.subarray(start, start + 2 ** 14);
      start += sip.length;
      if (sip.length > 0) controller.enqueue(sip);
      else controller.close();
    },
  });
}

function joined(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const whole = new Uint8Array(size);
  let start = 0;
  for (const chunk of chunks) {
    whole.set(chunk, start);
    start += chunk.length;
  }
  return whole;
}
