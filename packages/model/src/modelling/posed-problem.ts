import type { Problem } from '@superbasic/sqp';
import type { Model } from './model.js';

/** What the solver would be given now. Any hidden variables and rows follow the user's. */
export function posedProblem(model: Model, hessian: 'auto' | 'quasi-newton'): Problem {
  return model.begin({ hessian })[0].problem;
}
