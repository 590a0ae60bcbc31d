import { decode } from './decode.js';

export type Format = 'nl' | 'mps' | 'model';

const ENDINGS: Readonly<Record<string, Format>> = {
  nl: 'nl',
  mps: 'mps',
  qps: 'mps',
  model: 'model',
};
const OPENING_BYTES = 65_536;
/** A name is declared before it is used, so model text opens with a comment or a declaration. */
const MODEL_OPENING = /^[\s;]*(#|(version|var|param|let)\s)/;

/** The format of a problem. The name's ending gives it; without one, the first bytes do. */
export function formatOf(name: string, bytes: Uint8Array): Format {
  const ending = /\.(nl|mps|qps|model)(\.gz)?$/i.exec(name);
  if (ending) return ENDINGS[ending[1].toLowerCase()];
  const opening = decode(bytes.subarray(0, OPENING_BYTES));
  if (/^\s*[gbzh]\d/i.test(opening.slice(0, 100))) return 'nl';
  return MODEL_OPENING.test(opening) ? 'model' : 'mps';
}
