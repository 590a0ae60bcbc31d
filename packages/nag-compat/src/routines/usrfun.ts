import type { Evaluation } from '@superbasic/sqp';
import { UNSET } from '../unconfirmed.js';
import { invalid } from './arguments.js';

/**
 * Sets the nonlinear part of F in `f` if `needf` > 0, and its derivatives in `g` if `needg` > 0.
 * Both are indexed from 0. `status` is 1 on the first call and 2 or more on the last. Return -1 if
 * the functions are undefined at `x`, or -2 to stop; anything else, or nothing, to go on.
 */
export type Usrfun<C = string[], I = Int32Array, R = Float64Array> = (
  status: number,
  n: number,
  x: Float64Array,
  needf: number,
  nf: number,
  f: Float64Array,
  needg: number,
  leng: number,
  g: Float64Array,
  cuser: C,
  iuser: I,
  ruser: R,
  // biome-ignore lint/suspicious/noConfusingVoidType: a routine with no return statement must fit
) => number | void;

export type Verdict = 'defined' | 'undefined' | 'stop';

/** USRFUN, with the arrays that it is given. */
export class UserRoutine {
  readonly x: Float64Array;
  readonly f: Float64Array;
  readonly g: Float64Array;
  calls = 0;

  constructor(
    private readonly usrfun: Usrfun<never, never, never>,
    n: number,
    nf: number,
    leng: number,
    private readonly user: readonly unknown[],
  ) {
    this.x = new Float64Array(n);
    this.f = new Float64Array(nf);
    this.g = new Float64Array(leng);
  }

  /** Calls it at `this.x`. */
  call(derivatives: boolean, status = this.calls === 0 ? 1 : 0): Verdict {
    const { x, f, g } = this;
    const [cuser, iuser, ruser] = this.user as never[];
    const { usrfun } = this;
    this.calls++;
    f.fill(0);
    const answer: unknown = usrfun(
      status,
      x.length,
      x,
      1,
      f.length,
      f,
      Number(derivatives),
      g.length,
      g,
      cuser,
      iuser,
      ruser,
    );
    if (answer instanceof Promise)
      throw invalid('USRFUN returned a promise, but it must be synchronous');
    if (typeof answer !== 'number' || !(answer <= -1)) return 'defined';
    return answer <= -2 ? 'stop' : 'undefined';
  }
}

/** Where the entries of G go. */
export interface Wiring {
  /** From 0, or -1 if there is none. */
  readonly objectiveRow: number;
  /** For each entry of the solver's Jacobian, its index in G. */
  readonly jacobianElements: readonly number[];
  /** For each of `objectiveVariables`, the index in G of its derivative. */
  readonly gradientElements: readonly number[];
  readonly objectiveVariables: readonly number[];
}

/** Answers the solver's requests by calling USRFUN. */
export class Evaluator {
  /** Under `Derivative option 1`, G keeps its values once a call has set them all. */
  #keepsG = false;
  /** Whether the last point that was undefined was so by STATUS, rather than by a value in F. */
  declined = false;

  constructor(
    private readonly routine: UserRoutine,
    private readonly wiring: Wiring,
    private readonly isNonlinear: Uint8Array,
    private promisesAll: boolean,
    private readonly warn: (text: string) => void,
  ) {}

  /** Returns true to stop. */
  evaluate(x: Float64Array, out: Evaluation, derivatives: boolean): boolean {
    const { routine } = this;
    const { objectiveRow, objectiveVariables, gradientElements, jacobianElements } = this.wiring;
    const verdict = this.call(x, derivatives);
    if (verdict !== 'defined') {
      out.objective = Number.NaN;
      out.constraints.fill(Number.NaN);
      this.declined = true;
      return verdict === 'stop';
    }
    const { f, g } = routine;
    this.declined &&= f.every(Number.isFinite);
    out.objective = objectiveVariables.length > 0 ? f[objectiveRow] : 0;
    for (let i = 0; i < f.length; i++)
      if (this.isNonlinear[x.length + i]) out.constraints[i] = f[i];
    if (!derivatives) return false;

    let missing = 0;
    for (let k = 0; k < jacobianElements.length; k++) {
      if (g[jacobianElements[k]] === UNSET) missing++;
      else out.jacobian[k] = g[jacobianElements[k]];
    }
    for (let k = 0; k < gradientElements.length; k++) {
      if (g[gradientElements[k]] === UNSET) missing++;
      else out.gradient[objectiveVariables[k]] = g[gradientElements[k]];
    }
    if (this.promisesAll && missing > 0) {
      this.promisesAll = false;
      this.warn(
        `USRFUN left ${missing} of the elements of G unset. "Derivative option" 0 is used instead of 1.`,
      );
    }
    this.#keepsG = this.promisesAll;
    return false;
  }

  /** USRFUN sees zero for each variable that is purely linear. */
  call(x: Float64Array, derivatives: boolean, status?: number): Verdict {
    const { routine } = this;
    for (let j = 0; j < x.length; j++) routine.x[j] = this.isNonlinear[j] ? x[j] : 0;
    if (!this.#keepsG) routine.g.fill(UNSET);
    return routine.call(derivatives, status);
  }
}
