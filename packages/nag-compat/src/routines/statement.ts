import type { Problem } from '@superbasic/sqp';
import type { Numbers } from '../options/option-set.js';
import {
  checkArray,
  checkBounds,
  checkFinite,
  checkFunction,
  checkInteger,
  checkIntegers,
  checkRealOutput,
  checkReals,
  checkString,
  invalid,
} from './arguments.js';
import type { Wiring } from './usrfun.js';

/** E04VHF's arguments that state the problem and its start. */
export interface Statement {
  readonly start: number;
  readonly nf: number;
  readonly n: number;
  readonly nxname: number;
  readonly nfname: number;
  readonly objadd: number;
  readonly objrow: number;
  readonly prob: string;
  readonly usrfun: unknown;
  readonly iafun: ArrayLike<number>;
  readonly javar: ArrayLike<number>;
  readonly a: ArrayLike<number>;
  readonly lena: number;
  readonly nea: number;
  readonly igfun: ArrayLike<number>;
  readonly jgvar: ArrayLike<number>;
  readonly leng: number;
  readonly neg: number;
  readonly xlow: ArrayLike<number>;
  readonly xupp: ArrayLike<number>;
  readonly xnames: ArrayLike<string>;
  readonly flow: ArrayLike<number>;
  readonly fupp: ArrayLike<number>;
  readonly fnames: ArrayLike<string>;
  readonly x: Numbers;
  readonly xstate: Numbers;
  readonly xmul: Numbers;
  readonly f: Numbers;
  readonly fstate: Numbers;
  readonly fmul: Numbers;
  readonly ns: number | undefined;
}

/** All but the values of X, F and the states, which matter or not by the kind of start. */
export function checkStatement(given: Statement, infiniteBound: number): void {
  const { n, nf, nxname, nfname, lena, nea, leng, neg } = given;
  checkInteger('START', given.start, 0, 2);
  checkInteger('NF', nf, 1);
  checkInteger('N', n, 1);
  if (nxname !== 1 && nxname !== n)
    throw invalid(`NXNAME = ${nxname}, but it must be 1 or N = ${n}`);
  if (nfname !== 1 && nfname !== nf)
    throw invalid(`NFNAME = ${nfname}, but it must be 1 or NF = ${nf}`);
  const named = isNamed(given);
  if (named && (nxname !== n || nfname !== nf)) {
    throw invalid(
      `NXNAME = ${nxname} and NFNAME = ${nfname}, but both must be 1, or else N and NF`,
    );
  }
  checkFinite('OBJADD', given.objadd);
  checkInteger('OBJROW', given.objrow, 0, ['NF', nf]);
  checkString('PROB', given.prob);
  checkFunction('USRFUN', given.usrfun);

  checkInteger('LENA', lena, 1);
  checkInteger('NEA', nea, 0, ['LENA', lena]);
  checkInteger('LENG', leng, 1);
  checkInteger('NEG', neg, 0, ['LENG', leng]);
  const checkIndices = (
    name: string,
    array: ArrayLike<number>,
    ofA: boolean,
    limit: [string, number],
  ) => {
    checkArray(name, array, ofA ? 'NEA' : 'NEG', ofA ? nea : neg);
    checkIntegers(name, array, ofA ? nea : neg, 1, limit);
  };
  checkIndices('IAFUN', given.iafun, true, ['NF', nf]);
  checkIndices('JAVAR', given.javar, true, ['N', n]);
  checkArray('A', given.a, 'NEA', nea);
  checkReals('A', given.a, nea);
  checkIndices('IGFUN', given.igfun, false, ['NF', nf]);
  checkIndices('JGVAR', given.jgvar, false, ['N', n]);

  checkBounds('X', given.xlow, given.xupp, n, infiniteBound);
  checkBounds('F', given.flow, given.fupp, nf, infiniteBound);
  if (named) {
    checkArray('XNAMES', given.xnames, 'NXNAME', n);
    checkArray('FNAMES', given.fnames, 'NFNAME', nf);
    for (let j = 0; j < n; j++) checkString(`XNAMES(${j + 1})`, given.xnames[j]);
    for (let i = 0; i < nf; i++) checkString(`FNAMES(${i + 1})`, given.fnames[i]);
  }

  checkRealOutput('X', given.x, 'N', n);
  checkArray('XSTATE', given.xstate, 'N', n);
  checkRealOutput('XMUL', given.xmul, 'N', n);
  checkRealOutput('F', given.f, 'NF', nf);
  checkArray('FSTATE', given.fstate, 'NF', nf);
  checkRealOutput('FMUL', given.fmul, 'NF', nf);
  checkReals('FMUL', given.fmul, nf);
}

const isNamed = ({ nxname, nfname }: Statement) => nxname > 1 || nfname > 1;

const head = <Value>(array: ArrayLike<Value>, length: number) =>
  Array.from({ length }, (_, k) => array[k]);

/**
 * The solver's problem, whose rows are those of F. The objective's row is left empty and free, so
 * that rows keep their numbers. `freeRow` is OBJROW counted from 0. `objectiveRow` is the same, or
 * -1 if that row is only to be evaluated.
 */
export function problemOf(
  given: Statement,
  freeRow: number,
  objectiveRow: number,
  maximize: boolean,
  note: (text: string) => void,
): { problem: Problem; wiring: Wiring } {
  const { n, nf } = given;
  const cost = new Float64Array(n);
  const linear = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  for (const { k, i, j } of distinctEntries(given.iafun, given.javar, given.nea, n, 'A', note)) {
    if (i === objectiveRow) {
      cost[j] = given.a[k];
    } else {
      linear.rows.push(i);
      linear.columns.push(j);
      linear.values.push(given.a[k]);
    }
  }

  const entries = distinctEntries(given.igfun, given.jgvar, given.neg, n, 'G', note);
  const ofObjective = entries.filter(({ i }) => i === objectiveRow);
  const ofRows = entries.filter(({ i }) => i !== objectiveRow);
  const objectiveVariables = ofObjective.map(({ j }) => j);
  const exceptObjective = (array: ArrayLike<number>, value: number) =>
    head(array, nf).map((entry, i) => (i === freeRow ? value : entry));
  const names = (array: ArrayLike<string>, length: number) =>
    isNamed(given) ? head(array, length).map((name) => name.trimEnd()) : undefined;

  const problem: Problem = {
    start: head(given.x, n).map((value) => (Number.isFinite(value) ? value : 0)),
    lower: head(given.xlow, n),
    upper: head(given.xupp, n),
    rowLower: exceptObjective(given.flow, -Infinity),
    rowUpper: exceptObjective(given.fupp, Infinity),
    maximize,
    cost,
    linear,
    objectiveVariables,
    jacobian: { rows: ofRows.map(({ i }) => i), columns: ofRows.map(({ j }) => j) },
    // E04VHF answers the solver's requests itself.
    evaluate: entries.length > 0 ? () => {} : undefined,
    startMultipliers: exceptObjective(given.fmul, 0),
    variableNames: names(given.xnames, n),
    rowNames: names(given.fnames, nf),
  };
  const jacobianElements = ofRows.map(({ k }) => k);
  const gradientElements = ofObjective.map(({ k }) => k);
  return {
    problem,
    wiring: { objectiveRow, objectiveVariables, jacobianElements, gradientElements },
  };
}

/** The first entry at each place, with its index, row and column counted from 0. */
function distinctEntries(
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  count: number,
  n: number,
  matrix: string,
  note: (text: string) => void,
): { k: number; i: number; j: number }[] {
  const entries = new Map<number, { k: number; i: number; j: number }>();
  let example = '';
  for (let k = 0; k < count; k++) {
    const [i, j] = [rows[k] - 1, columns[k] - 1];
    const first = entries.get(i * n + j);
    if (!first) entries.set(i * n + j, { k, i, j });
    else
      example ||= `${matrix}(${k + 1}) repeats row ${i + 1}, column ${j + 1} of ${matrix}(${first.k + 1})`;
  }
  if (example) note(`${example}. Repeated entries are ignored: ${count - entries.size} in all.`);
  return [...entries.values()];
}
