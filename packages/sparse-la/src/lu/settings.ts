import { InputError } from '../input-error.js';

/**
 * The threshold test of a pivot: against the largest entry in its column (`partial`), in its
 * column and its row (`rook`), or in all that is left of the matrix (`complete`).
 */
export type Pivoting = 'partial' | 'rook' | 'complete';

/** Read at each factorisation and update, so the owner may change them in between. */
export interface LuSettings {
  readonly luPivoting: Pivoting;
  /** A pivot may be this many times smaller than the entries that it is tested against. */
  readonly luFactorTolerance: number;
  /** Scales the growth and the loss of accuracy that an update may cause. */
  readonly luUpdateTolerance: number;
  /** A column is dependent once elimination has left it this small, or this much smaller. */
  readonly luSingularityTolerance: number;
  /** The density at which dense elimination takes over. */
  readonly luDensityTolerance: number;
}

/** Options of `factorLu` and `solveLinear`. */
export interface LuOptions {
  /** `partial` by default. The others reveal rank more surely, and take longer. */
  readonly pivoting?: Pivoting;
  /** The largest multiplier, 1 or more; 10 by default. Less is more stable, and more is sparser. */
  readonly factorTolerance?: number;
  /** A pivot of the scaled matrix counts as zero up to this size; 2e-11 by default. */
  readonly singularityTolerance?: number;
}

export function settingsFrom(options: LuOptions): LuSettings {
  if (typeof options !== 'object' || options === null) {
    throw new InputError('options', `is ${String(options)}, but must be an object`);
  }
  const {
    pivoting = 'partial',
    factorTolerance = 10,
    singularityTolerance = 2e-11,
    ...others
  } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw new InputError(`options.${unknown}`, 'is not an option');
  const check = (name: keyof LuOptions, allowed: boolean, range: string) => {
    if (!allowed)
      throw new InputError(`options.${name}`, `is ${String(options[name])}, but must be ${range}`);
  };
  check(
    'pivoting',
    ['partial', 'rook', 'complete'].includes(pivoting),
    'partial, rook or complete',
  );
  check(
    'factorTolerance',
    Number.isFinite(factorTolerance) && factorTolerance >= 1,
    'a number, 1 or more',
  );
  check(
    'singularityTolerance',
    Number.isFinite(singularityTolerance) &&
      singularityTolerance >= 0 &&
      singularityTolerance < 0.5,
    'a number from 0 up to, but not, 0.5',
  );
  return {
    luPivoting: pivoting,
    luFactorTolerance: factorTolerance,
    luUpdateTolerance: factorTolerance,
    luSingularityTolerance: singularityTolerance,
    luDensityTolerance: 0.6,
  };
}
