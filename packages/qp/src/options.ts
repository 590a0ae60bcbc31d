import { InputError } from '@superbasic/sparse-la';
import { methodOptions } from './method-options.js';
import { defaultsOf, option, resolveOptions, type SettingsOf } from './option-table.js';
import type { QpWarmStart } from './result.js';

export const qpOptionTable = {
  feasibilityTolerance: option.positive(
    1e-7,
    'The allowed violation of a row beyond rounding, relative to the smaller of 1 and the size of its terms.',
  ),
  optimalityTolerance: option.positive(
    1e-7,
    'The allowed error in a reduced cost, relative to the size of its terms.',
  ),
  infiniteBound: option.positive(1e20, 'Bounds of this size or more are absent.'),
  iterationLimit: option.count(
    Infinity,
    'The most iterations. A run that can only be cycling is stopped even without a limit.',
  ),
  timeLimit: option.nonnegative(Infinity, 'The most seconds for the run.'),
  scaling: option.choice(
    ['auto', 'none'],
    '"auto" chooses units for the rows and columns before solving.',
  ),
  ...methodOptions,
};

export type QpSettings = SettingsOf<typeof qpOptionTable>;

/** What `onIteration` is told. */
export interface QpIteration {
  readonly iteration: number;
  /** Whether the bounds and rows are met yet. */
  readonly feasible: boolean;
  readonly objective: number;
  /** The sum of the violations, on the scaled problem. */
  readonly infeasibility: number;
  readonly superbasics: number;
}

/** Options of `solveQp`. An unknown one is refused. */
export interface QpOptions extends Partial<QpSettings> {
  /** From an earlier result, for a problem of the same size. */
  warmStart?: QpWarmStart;
  /** Called after each iteration. Return `'stop'` to end the run. */
  onIteration?(iteration: QpIteration): unknown;
  /** Polled between iterations: once it is aborted, the run ends as `stopped`. */
  signal?: AbortSignal;
}

const defaults: Readonly<QpSettings> = /* @__PURE__ */ defaultsOf(qpOptionTable);

export function qpSettingsFrom(options: QpOptions): QpSettings {
  if (typeof options !== 'object' || options === null) {
    throw new InputError('options', `is ${String(options)}, but must be an object`);
  }
  if (options.onIteration !== undefined && typeof options.onIteration !== 'function') {
    throw new InputError('options.onIteration', 'must be a function');
  }
  return resolveOptions(qpOptionTable, defaults, options, ['warmStart', 'onIteration', 'signal']);
}
