import { reals } from '@superbasic/sparse-la/internal';
import type { MethodSettings } from '../method-options.js';
import { type Iterate, type SlackProblem, State } from '../slack-problem.js';
import type { Basis } from './basis.js';
import { chooseBasis } from './choose-basis.js';
import { type CrashAdvice, crash } from './crash.js';
import { scatter } from './scatter.js';

/** Entries of B⁻¹S up to this size never call for a better basis. */
const TOLERATED_GROWTH = 100;
/** Beyond that, how far they may exceed what the last choice of basis achieved. */
const WORSENING = 10;
/** A crash basis whose inverse is larger than this is worse than none. */
const USELESS_GROWTH = 1e9;

/** Finds and factorises the first basis of a solve. */
export class Start {
  /** Superbasics that were made basic, to keep Z well conditioned. */
  swaps = 0;
  private growthLimit = TOLERATED_GROWTH;
  private readonly probe: Float64Array;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    private readonly basis: Basis,
    private readonly settings: MethodSettings,
  ) {
    this.probe = reals(problem.matrix.rows);
  }

  /** From the states. */
  warm(): void {
    const { basis } = this;
    const { lower, upper } = this.problem;
    const { x, states } = this.iterate;
    for (let j = 0; j < x.length; j++) {
      if (states[j] === State.basic) continue;
      if (states[j] === State.atLower && lower[j] > -Infinity) x[j] = lower[j];
      else if (states[j] === State.atUpper && upper[j] < Infinity) x[j] = upper[j];
      else basis.dismiss(j);
    }
    this.swaps = 0;
    if (!basis.adoptStates() || basis.factorize() > 0 || !(this.growth() <= this.growthLimit)) {
      this.chooseAgain();
    }
  }

  /** From x alone. */
  cold(advice: CrashAdvice): void {
    const { problem, iterate, basis } = this;
    this.swaps = 0;
    this.takeSlacks();
    crash(problem, iterate, basis, this.settings, advice);
    basis.adoptStates();
    basis.factorize();
    if (!(this.growth() <= TOLERATED_GROWTH)) this.chooseAgain();
    if (!(this.inverseSize() <= USELESS_GROWTH)) {
      this.takeSlacks();
      basis.adoptStates();
      basis.factorize();
    }
  }

  private takeSlacks(): void {
    const { basis, probe: rows } = this;
    const { x, states } = this.iterate;
    const n = basis.columns.structurals;
    rows.fill(0);
    for (let j = 0; j < n; j++) {
      basis.dismiss(j);
      if (x[j] !== 0) basis.columns.addTo(rows, j, x[j]);
    }
    for (let i = 0; i < rows.length; i++) {
      x[n + i] = rows[i];
      states[n + i] = State.basic;
    }
  }

  private chooseAgain(): void {
    const { basis } = this;
    basis.swaps = this.swaps = chooseBasis(this.problem, this.iterate, basis);
    // Rounding can let a slack be both a pivot and the filler of its row.
    if (!basis.adoptStates()) {
      this.takeSlacks();
      basis.adoptStates();
    }
    basis.factorize();
    this.growthLimit = Math.max(TOLERATED_GROWTH, WORSENING * this.growth());
  }

  /** The size of B⁻¹S in the rows of the structural basics, by one irregular combination. */
  private growth(): number {
    const { probe, basis } = this;
    const { states } = this.iterate;
    if (probe.length === 0) return 0;
    for (let i = 0; i < probe.length; i++) probe[i] = 0;
    for (let j = 0; j < states.length; j++) {
      if (states[j] === State.superbasic) basis.columns.addTo(probe, j, scatter(j));
    }
    return this.solveProbe();
  }

  private inverseSize(): number {
    for (let i = 0; i < this.probe.length; i++) this.probe[i] = scatter(i);
    return this.solveProbe();
  }

  private solveProbe(): number {
    const { probe, basis } = this;
    basis.solve(probe);
    let largest = 0;
    for (let i = 0; i < probe.length; i++) {
      if (basis.basics[i] < basis.columns.structurals) {
        largest = Math.max(largest, Math.abs(probe[i]));
      }
    }
    return largest;
  }
}
