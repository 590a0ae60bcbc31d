import type { Result, Status } from '@superbasic/sqp';
import type { Cause } from '@superbasic/sqp/internal';
import { indices, type Layout } from './layout.js';

const EXITS: Readonly<Record<number, string>> = {
  0: 'finished successfully',
  10: 'the problem appears to be infeasible',
  20: 'the problem appears to be unbounded',
  30: 'resource limit error',
  40: 'terminated after numerical difficulties',
  50: 'error in the user-supplied functions',
  60: 'undefined user-supplied functions',
  70: 'user requested termination',
  90: 'input arguments out of range',
  100: 'finished successfully',
  130: 'errors while reading the OPTIONS file',
};

const INFOS: Readonly<Record<number, string>> = {
  1: 'optimality conditions satisfied',
  2: 'feasible point found',
  3: 'requested accuracy could not be achieved',
  11: 'infeasible linear constraints',
  12: 'infeasible linear equalities',
  13: 'nonlinear infeasibilities minimized',
  15: 'infeasible linear constraints in QP subproblem',
  21: 'unbounded objective',
  22: 'constraint violation limit reached',
  31: 'iteration limit reached',
  32: 'major iteration limit reached',
  33: 'the superbasics limit is too small',
  34: 'time limit reached',
  35: 'evaluation limit reached',
  41: 'current point cannot be improved',
  43: 'cannot satisfy the general constraints',
  51: 'incorrect objective derivatives',
  52: 'incorrect constraint derivatives',
  61: 'undefined function at the first feasible point',
  62: 'undefined function at the initial point',
  63: 'unable to proceed into undefined region',
  71: 'terminated during function evaluation',
  91: 'invalid input argument',
  92: 'basis file dimensions do not match this problem',
  101: 'OPTIONS file read',
  102: 'Jacobian structure estimated',
  131: 'no OPTIONS file on this unit',
  132: 'no Begin was found',
  133: 'no End was found',
  134: 'Endrun was found before Begin',
};

/** INFO for each status, and for those of its causes that have one of their own. */
const ENDINGS: Readonly<Record<Status, { info: number } & Partial<Record<Cause, number>>>> = {
  optimal: { info: 1, 'feasible-point': 2 },
  inaccurate: { info: 3 },
  stationary: { info: 41 },
  infeasible: { info: 13, 'linear-rows': 11, subproblem: 15 },
  unbounded: { info: 21 },
  'minor-iteration-limit': { info: 31 },
  'iteration-limit': { info: 32 },
  'superbasics-limit': { info: 33 },
  'time-limit': { info: 34 },
  'evaluation-limit': { info: 35 },
  stalled: { info: 41, 'violation-limit': 22, subproblem: 43 },
  'wrong-derivatives': { info: 52 },
  undefined: { info: 63, 'first-feasible-point': 61, 'first-point': 62 },
  stopped: { info: 71 },
};

export function infoOf(result: Result, cause: Cause | undefined, layout: Layout): number {
  const ending = ENDINGS[result.status];
  const info = (cause && ending[cause]) ?? ending.info;
  if (info === 52 && result.culprits.some(({ row }) => row === -1)) return 51;
  return info === 11 && linearRowsAreEqualities(layout) ? 12 : info;
}

function linearRowsAreEqualities({ variables, rows, lower, upper, isNonlinear }: Layout): boolean {
  return indices(rows).every((i) => {
    const k = variables + i;
    return (
      isNonlinear[k] || lower[k] === upper[k] || (lower[k] === -Infinity && upper[k] === Infinity)
    );
  });
}

/** Past 134, INFO counts the bad lines of an options file. */
export const infoText = (info: number): string =>
  INFOS[info] ?? 'invalid lines in the OPTIONS file';

export function exitLines(prefix: string, info: number): string[] {
  const exit = Math.min(130, info - (info % 10));
  return [
    '',
    ` ${prefix} EXIT${String(exit).padStart(4)} -- ${EXITS[exit]}`,
    ` ${prefix} INFO${String(info).padStart(4)} -- ${infoText(info)}`,
  ];
}

/** The word for an ending in the solution listing and in basis files. */
export function statusWord(info: number): string {
  if (info === 2) return 'Feasible';
  return (
    ['Optimal Soln', 'Infeasible', 'Unbounded', 'Excess Itns'][Math.floor(info / 10)] ??
    'Error Condn'
  );
}
