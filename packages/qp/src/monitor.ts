/** One iteration of a QP method. Variables are numbered x first, then slacks; -1 is none. */
export interface MinorIteration {
  /** Counted from the start of this solve. */
  iteration: number;
  phase: 'feasibility' | 'linear' | 'quadratic';
  /** The variable that pricing chose, and its reduced cost. */
  entering: number;
  reducedCost: number;
  leavingSuperbasic: number;
  leavingBasic: number;
  step: number;
  pivot: number;
  infeasibilities: number;
  infeasibilitySum: number;
  objective: number;
  reducedGradientNorm: number;
  superbasics: number;
  factorNonzeros: number;
  /** The squared ratio of the extreme diagonals of R; 0 without superbasics. */
  reducedHessianCondition: number;
}

/** One factorisation of the basis. */
export interface Factorization {
  reason: 'start' | 'updates' | 'growth' | 'residuals' | 'instability';
  slacks: number;
  matrixNonzeros: number;
  factorNonzeros: number;
  /** Dependent columns that gave way to slacks. */
  replaced: number;
  /** Columns exchanged with superbasics to improve the basis. */
  swaps: number;
}

/** Listeners to a QP method. The records are reused: copy what is to be kept. */
export interface Monitor {
  /** Returns true to stop the solve. */
  iteration?(record: MinorIteration): boolean | undefined;
  factorization?(record: Factorization): void;
}

export function blankRecord(): MinorIteration {
  return {
    iteration: 0,
    phase: 'feasibility',
    entering: -1,
    reducedCost: 0,
    leavingSuperbasic: -1,
    leavingBasic: -1,
    step: NaN,
    pivot: 0,
    infeasibilities: 0,
    infeasibilitySum: NaN,
    objective: NaN,
    reducedGradientNorm: NaN,
    superbasics: 0,
    factorNonzeros: 0,
    reducedHessianCondition: 0,
  };
}
