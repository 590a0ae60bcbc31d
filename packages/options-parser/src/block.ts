import { decodeText, splitLines } from './decode.js';
import { type Diagnostic, limits, spanning } from './diagnostic.js';
import { errorAt, type Option, parseLine, tooLong } from './line.js';
import { tokenize } from './tokens.js';
import type { Vocabulary } from './vocabulary.js';

/** Why a block is refused. */
export type Fault = 'bad-lines' | 'no-begin' | 'no-end' | 'endrun' | 'too-large';

/** What lies between one `Begin` and its `End`. */
export interface Block<Meaning> {
  /** Undefined if the block is good. The diagnostics then hold only notes. */
  readonly fault: Fault | undefined;
  /** The good lines, in order. */
  readonly options: readonly Option<Meaning>[];
  readonly diagnostics: readonly Diagnostic[];
  /** The text from `Begin` to `End`, for an echo. */
  readonly lines: readonly string[];
  /** The line at which to look for a further block. */
  readonly nextLine: number;
}

/** Reads the first block at or after line `firstLine`. It goes on past a bad line. */
export function parseBlock<Meaning>(
  source: string | Uint8Array,
  vocabulary: Vocabulary<Meaning>,
  firstLine = 1,
): Block<Meaning> {
  const options: Option<Meaning>[] = [];
  const diagnostics: Diagnostic[] = [];
  const echo: string[] = [];
  let nextLine = firstLine;
  const end = (fault?: Fault, error?: Diagnostic): Block<Meaning> => {
    if (error) diagnostics.push(error);
    return { fault, options, diagnostics, lines: echo, nextLine };
  };
  const atLine = (line: number, message: string) =>
    errorAt({ line, column: 1, length: 0 }, message);

  if (source.length > limits.size) {
    return end('too-large', atLine(1, `The file is larger than ${limits.size} bytes.`));
  }
  const lines = splitLines(typeof source === 'string' ? source : decodeText(source));

  let place: 'before' | 'skipping' | 'inside' = 'before';
  let beginLine = 0;
  let errors = 0;
  while (nextLine <= lines.length) {
    const line = nextLine++;
    const text = lines[line - 1];
    if (text.length > limits.lineLength) return end('too-large', tooLong(text, line));
    const tokens = tokenize(text, line);
    const word = tokens.at(0)?.text.toLowerCase();

    if (place === 'inside') {
      echo.push(text);
      if (word === 'end') return end(errors > 0 ? 'bad-lines' : undefined);
      if (word === 'begin') {
        nextLine = line;
        const cause = `The Begin on line ${beginLine} has no End before this Begin.`;
        return end('no-end', errorAt(tokens[0], cause));
      }
      const { option, error } = parseLine(text, vocabulary, line);
      if (option) options.push(option);
      if (error) diagnostics.push(error);
      if (error && ++errors === limits.errors) {
        return end('bad-lines', atLine(line, `Reading stopped here, after ${errors} bad lines.`));
      }
    } else if (place === 'skipping') {
      if (word === 'end') place = 'before';
    } else if (word === 'begin') {
      [place, beginLine] = ['inside', line];
      echo.push(text);
    } else if (word === 'skip') {
      place = 'skipping';
    } else if (word === 'endrun') {
      return end('endrun', errorAt(tokens[0], 'Endrun was found before Begin.'));
    } else if (word !== undefined && diagnostics.length === 0) {
      const message = 'Text from here to the next Begin is passed over.';
      diagnostics.push({ severity: 'note', ...spanning(tokens[0], tokens.at(-1)), message });
    }
  }

  const last = Math.max(1, lines.length);
  if (place !== 'inside') {
    diagnostics.length = 0;
    return end('no-begin', atLine(last, 'The file ended before Begin was found.'));
  }
  const cause = `Begin was found on line ${beginLine}, but the file ended before End.`;
  return end('no-end', atLine(last, cause));
}
