import { option, type SettingsOf } from './option-table.js';

/** Options of the QP methods, whether they run alone or under the SQP solver. */
export const methodOptions = {
  qpMethod: option.choice(
    ['auto', 'active-set', 'interior'],
    'Change one bound at a time on a basis, or many at once on a sparse KKT factor. "auto" chooses by the shape of the problem.',
  ),
  searchDirection: option.choice(
    ['cholesky', 'quasi-newton', 'cg'],
    'How the active-set method solves with the reduced Hessian.',
  ),
  reducedHessianDimension: option.count(
    2000,
    'The largest dense reduced Hessian. With more superbasics, conjugate gradients take over.',
  ),
  superbasicsLimit: option.period(Infinity, 'The most superbasic variables allowed.'),
  crash: option.choice(
    ['equalities-first', 'linear-first', 'all-rows', 'none'],
    'The order in which rows are offered columns for the first basis. "none" starts from slacks.',
  ),
  crashTolerance: option.fraction(
    0.1,
    'The crash overlooks entries up to this fraction of the largest in their column.',
  ),
  partialPrice: option.period(1, 'The number of segments that pricing takes in turn.'),
  pivotTolerance: option.positive(2.04e-11, 'Smaller entries of a direction cannot be pivots.'),
  expandFrequency: option.period(10000, 'Iterations in one cycle of the EXPAND anti-cycling rule.'),
  checkFrequency: option.period(60, 'Iterations between tests of the row residuals.'),
  factorizationFrequency: option.period(100, 'The most basis updates between factorisations.'),
  scaleTolerance: option.fraction(
    0.9,
    'Scaling makes another pass while the worst column ratio falls below this times its last value.',
  ),
  luPivoting: option.choice(
    ['partial', 'rook', 'complete'],
    'The threshold test for pivots of the basis. The last two reveal rank better.',
  ),
  luFactorTolerance: option.ratio(10, 'The largest multiplier allowed when factorising the basis.'),
  luUpdateTolerance: option.ratio(10, 'How much growth an update of the basis factors may cause.'),
  luSingularityTolerance: option.positive(
    2.04e-11,
    'A pivot this small marks its column as dependent, and a slack replaces it.',
  ),
  luDensityTolerance: option.nonnegative(
    0.6,
    'The density at which the rest of the basis is factorised as a dense matrix.',
  ),
};

export type MethodSettings = SettingsOf<typeof methodOptions>;
