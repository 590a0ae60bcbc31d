import { BadInput } from '../bad-input.js';
import { HESSIANS, type Request, secondsIn } from '../settings.js';

export interface AmplRequest extends Request {
  set: string[];
  /** Counted from 0; -1 for none. */
  objective?: number;
}

/** The keys that are not keywords of an options file. Each gives undefined for a bad value. */
const OWN_KEYS = new Map<string, (value: string) => Partial<AmplRequest> | undefined>([
  ['options_file', (options) => ({ options })],
  ['print_file', (printFile) => ({ printFile })],
  ['save_basis', (saveBasis) => ({ saveBasis })],
  ['load_basis', (loadBasis) => ({ loadBasis })],
  ['objno', (value) => (/^\d+$/.test(value) ? { objective: Number(value) - 1 } : undefined)],
  [
    'time_limit',
    (value) => (secondsIn(value) === undefined ? undefined : { timeLimit: secondsIn(value) }),
  ],
  [
    'hessian',
    (value) => HESSIANS.filter((word) => word === value).map((hessian) => ({ hessian }))[0],
  ],
]);

const WORD = /"([^"]*)"|'([^']*)'|=|[^\s=]+/g;

/**
 * Reads `superbasic_options` and then the arguments, as `key=value`, `key value` or a lone `key`.
 * A key is one of our own, or a keyword of an options file with underscores for its spaces.
 */
export function amplRequest(environment: string, words: string[]): AmplRequest {
  const request: AmplRequest = { set: [] };
  const tokens = [...tokensOf(environment), ...words.flatMap(tokensOfArgument)];
  for (let k = 0; k < tokens.length; ) {
    const key = tokens[k++];
    const readOwn = OWN_KEYS.get(key.toLowerCase());
    const hasEquals = tokens[k] === '=';
    if (hasEquals) k++;
    const hasValue = hasEquals || readOwn !== undefined || /^[-+.\d]/.test(tokens[k] ?? '');
    const value = hasValue ? (tokens[k++] ?? '') : '';
    if (readOwn) {
      const choice = value === '' ? undefined : readOwn(value);
      if (!choice) throw new BadInput(`option "${key}" cannot be "${value}"`);
      Object.assign(request, choice);
    } else {
      // Pyomo gives each option twice: in the environment and as an argument.
      const line = `${key.replaceAll('_', ' ')} ${value}`.trim();
      request.set = [...request.set.filter((earlier) => earlier !== line), line];
    }
  }
  return request;
}

function tokensOf(text: string): string[] {
  return Array.from(text.matchAll(WORD), ([word, double, single]) => double ?? single ?? word);
}

/** The shell has split these already, so a value may hold spaces. */
function tokensOfArgument(word: string): string[] {
  const [, key, value] = /^([^=]+)=(.+)$/.exec(word) ?? [];
  return key ? [key.trim(), '=', value.trim().replace(/^(["'])(.*)\1$/, '$2')] : tokensOf(word);
}
