// biome-ignore-all lint/complexity/noArguments: the count of a call's arguments is checked
import { exitLines } from '../exits.js';
import type { Numbers } from '../options/option-set.js';
import { field } from '../print/format.js';
import { IFAIL } from '../unconfirmed.js';
import { checkCount } from './argument-count.js';
import {
  checkArray,
  checkBounds,
  checkFunction,
  checkInteger,
  checkRealOutput,
  checkReals,
} from './arguments.js';
import { type Completion, Failure, perform } from './failure.js';
import { checkLengths, Session, type Strings } from './session.js';
import { type Entry, findStructure } from './structure.js';
import { UserRoutine, type Usrfun } from './usrfun.js';

/**
 * Finds A and the pattern of G from a `usrfun` that computes the whole of F, at a cost of
 * 3 (n + 1) calls. `iafun`, `javar`, `a`, `igfun` and `jgvar` are filled in place. If they are too
 * short, `nea` and `neg` come back as the lengths that are needed.
 */
export function e04vjf<C, I, R>(
  nf: number,
  n: number,
  usrfun: Usrfun<C, I, R>,
  iafun: Numbers,
  javar: Numbers,
  a: Numbers,
  lena: number,
  igfun: Numbers,
  jgvar: Numbers,
  leng: number,
  x: ArrayLike<number>,
  xlow: ArrayLike<number>,
  xupp: ArrayLike<number>,
  cw: Strings,
  lencw: number,
  iw: Numbers,
  leniw: number,
  rw: Numbers,
  lenrw: number,
  cuser: C,
  iuser: I,
  ruser: R,
  ifail: number,
): Completion & { readonly nea: number; readonly neg: number } {
  checkCount('E04VJF', arguments.length);
  return perform('E04VJF', ifail, { nea: 0, neg: 0 }, () => {
    checkLengths(cw, lencw, iw, leniw, rw, lenrw);
    const session = new Session(cw, iw, rw);
    checkInteger('NF', nf, 1);
    checkInteger('N', n, 1);
    checkFunction('USRFUN', usrfun);
    checkInteger('LENA', lena, 1);
    checkInteger('LENG', leng, 1);
    checkArray('IAFUN', iafun, 'LENA', lena);
    checkArray('JAVAR', javar, 'LENA', lena);
    checkRealOutput('A', a, 'LENA', lena);
    checkArray('IGFUN', igfun, 'LENG', leng);
    checkArray('JGVAR', jgvar, 'LENG', leng);
    checkArray('X', x, 'N', n);
    checkReals('X', x, n);
    checkBounds('X', xlow, xupp, n, session.options.value('Infinite bound size'));

    const routine = new UserRoutine(usrfun, n, nf, leng, [cuser, iuser, ruser]);
    const { entries, offsets } = findStructure(routine, { x, lower: xlow, upper: xupp });
    const { linear, nonlinear } = divide(entries);
    const counts = { nea: linear.length, neg: nonlinear.length };
    if (counts.nea > lena || counts.neg > leng) {
      const message = `LENA = ${lena} and LENG = ${leng}, but A has ${counts.nea} entries and G has ${counts.neg}.`;
      throw new Failure(IFAIL.e04vjf.tooShort, message, counts);
    }
    linear.forEach(({ row, column, constant = 0 }, k) => {
      [iafun[k], javar[k], a[k]] = [row + 1, column + 1, constant];
    });
    nonlinear.forEach(({ row, column }, k) => {
      [igfun[k], jgvar[k]] = [row + 1, column + 1];
    });

    for (const { row } of nonlinear) offsets[row] = 0;
    offsets.forEach((offset, i) => {
      if (offset === 0) return;
      session.note(
        `F(${i + 1}) is linear, so E04VHF will leave out its constant term ${offset}. Move that into the row's bounds, or into OBJADD.`,
      );
    });
    session.print([
      '',
      field(' Nonzero derivs  Jij', entries.length, 30),
      `${field(' Non-constant    Jij', counts.neg, 30)}     ${field('Constant Jij', counts.nea, 26)}`,
      ...exitLines('E04VJF', 102),
    ]);
    return counts;
  });
}

/**
 * G is the block of nonlinear rows by nonlinear columns, its constants last. They cannot go in A,
 * because E04VHF takes linear terms out of USRFUN's F only by zeroing the linear variables.
 */
function divide(entries: readonly Entry[]): { linear: Entry[]; nonlinear: Entry[] } {
  const varying = entries.filter(({ constant }) => constant === undefined);
  const constants = entries.filter(({ constant }) => constant !== undefined);
  const rows = new Set(varying.map(({ row }) => row));
  const columns = new Set(varying.map(({ column }) => column));
  const inBlock = ({ row, column }: Entry) => rows.has(row) && columns.has(column);
  return {
    linear: constants.filter((entry) => !inBlock(entry)),
    nonlinear: [...varying, ...constants.filter(inBlock)],
  };
}
