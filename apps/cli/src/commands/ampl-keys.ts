import { aligned } from '../output/table.js';
import { HESSIANS, METHODS, type Request, secondsIn } from '../settings.js';
import { keywordList } from './options.js';

export interface AmplRequest extends Request {
  /** Counted from 0; -1 for none. */
  objective?: number;
  wantsol?: number;
  outlev?: number;
}

interface Key {
  readonly meaning: string;
  /** Gives undefined for a value that the key cannot have. */
  read(value: string): AmplRequest | undefined;
}

const key = <Value>(
  meaning: string,
  parse: (text: string) => Value | undefined,
  request: (value: Value) => AmplRequest,
): Key => ({
  meaning,
  read(text) {
    const value = parse(text);
    return value === undefined ? undefined : request(value);
  },
});

const path = (text: string) => text || undefined;
const whole = (text: string) => (/^\d+$/.test(text) ? Number(text) : undefined);
const oneOf =
  <Word extends string>(words: readonly Word[]) =>
  (text: string) =>
    words.find((word) => word === text.toLowerCase());

const seconds = key('The most seconds for the solve', secondsIn, (timeLimit) => ({ timeLimit }));

/** The keys that are not keywords of an options file. */
export const OWN_KEYS = new Map<string, Key>([
  ['options_file', key('A Begin/End options file to read', path, (options) => ({ options }))],
  ['print_file', key('A file for the full log', path, (printFile) => ({ printFile }))],
  ['save_basis', key('A file to save the basis in', path, (saveBasis) => ({ saveBasis }))],
  ['load_basis', key('A basis file to start from', path, (loadBasis) => ({ loadBasis }))],
  ['objno', key('The objective, counted from 1; 0 for none', whole, (k) => ({ objective: k - 1 }))],
  ['time_limit', seconds],
  ['hessian', key(HESSIANS.join(', '), oneOf(HESSIANS), (hessian) => ({ hessian }))],
  ['method', key(METHODS.join(', '), oneOf(METHODS), (method) => ({ method }))],
  ['outlev', key('The log: 0 none, 1 short, 2 every iteration', whole, (outlev) => ({ outlev }))],
  [
    'wantsol',
    key(
      'A sum of 1 (write .sol), 2 (print x), 4 (print duals), 8 (no verdict)',
      whole,
      (wantsol) => ({ wantsol }),
    ),
  ],
  [
    'version',
    { meaning: 'Shows the version, as every run does', read: (text) => (text ? undefined : {}) },
  ],
  ['max_cpu_time', seconds],
  ['max_wall_time', seconds],
]);

/** Ipopt's names for keywords. Its `print_level` is a keyword already. */
export const ALIASES = new Map([
  ['tol', 'Major optimality tolerance'],
  ['constr_viol_tol', 'Major feasibility tolerance'],
  ['max_iter', 'Major iterations limit'],
]);

/** What `superbasic -=` shows. */
export function amplKeyList(): string {
  const rows = [
    ...Array.from(OWN_KEYS, ([name, { meaning }]) => [name, meaning]),
    ...Array.from(ALIASES, ([name, keyword]) => [name, `As "${keyword}"`]),
  ];
  const rest = 'Each keyword below is a key too, with underscores for its spaces.';
  return ['Keys:', ...aligned(rows, '  '), '', rest, '', keywordList()].join('\n');
}
