// biome-ignore-all lint/complexity/noArguments: the count of a call's arguments is checked
import type { Numbers } from '../options/option-set.js';
import { checkCount } from './argument-count.js';
import { type Completion, perform } from './failure.js';
import { checkLengths, Session, type Strings } from './session.js';
import { solve, type Totals } from './solve.js';
import type { Usrfun } from './usrfun.js';

/**
 * Optimises row `objrow` of F(x) = f(x) + A x, with bounds on x and on F. `usrfun` gives f and its
 * Jacobian G. Index values start at 1. `x`, `xstate`, `xmul`, `f`, `fstate` and `fmul` are updated
 * in place, whatever the outcome, unless an argument is refused. `ns` is read only for a warm start.
 */
export function e04vhf<C, I, R>(
  start: number,
  nf: number,
  n: number,
  nxname: number,
  nfname: number,
  objadd: number,
  objrow: number,
  prob: string,
  usrfun: Usrfun<C, I, R>,
  iafun: ArrayLike<number>,
  javar: ArrayLike<number>,
  a: ArrayLike<number>,
  lena: number,
  nea: number,
  igfun: ArrayLike<number>,
  jgvar: ArrayLike<number>,
  leng: number,
  neg: number,
  xlow: ArrayLike<number>,
  xupp: ArrayLike<number>,
  xnames: ArrayLike<string>,
  flow: ArrayLike<number>,
  fupp: ArrayLike<number>,
  fnames: ArrayLike<string>,
  x: Numbers,
  xstate: Numbers,
  xmul: Numbers,
  f: Numbers,
  fstate: Numbers,
  fmul: Numbers,
  ns: number | undefined,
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
): Completion & Totals {
  checkCount('E04VHF', arguments.length);
  return perform('E04VHF', ifail, { ns: ns ?? 0, ninf: 0, sinf: 0 }, () => {
    checkLengths(cw, lencw, iw, leniw, rw, lenrw);
    const sizes = { start, nf, n, nxname, nfname, objadd, objrow, prob, usrfun };
    const matrices = { iafun, javar, a, lena, nea, igfun, jgvar, leng, neg };
    const limits = { xlow, xupp, xnames, flow, fupp, fnames };
    const point = { x, xstate, xmul, f, fstate, fmul, ns };
    const statement = { ...sizes, ...matrices, ...limits, ...point };
    return solve(statement, [cuser, iuser, ruser], new Session(cw, iw, rw));
  });
}
