import type { PrintFile } from '../protocol.js';

/** The characters that are kept for the download, and those shown from each end. */
const MOST_KEPT = 2 ** 26;
const SHOWN = 60_000;

/** Gathers the lines of a print file. */
export class Printer {
  readonly #lines: string[] = [];
  #size = 0;

  readonly write = (line: string): void => {
    if (this.#size > MOST_KEPT) return;
    this.#lines.push(line);
    this.#size += line.length + 1;
    if (this.#size > MOST_KEPT) this.#lines.push('', ' The file is cut off here, at 64 MiB.');
  };

  finish(): PrintFile {
    const text = `${this.#lines.join('\n')}\n`;
    return { whole: new Blob([text], { type: 'text/plain' }), excerpt: excerptOf(text) };
  }
}

function excerptOf(text: string): string {
  if (text.length <= 3 * SHOWN) return text;
  const head = text.slice(0, text.lastIndexOf('\n', SHOWN));
  const tail = text.slice(text.indexOf('\n', text.length - SHOWN));
  return `${head}\n\n [The middle is left out here. The download has it.]\n${tail}`;
}
