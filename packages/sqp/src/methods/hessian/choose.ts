import type { Context } from '../../problem/context.js';
import { SecondDerivatives } from '../../problem/second-derivatives.js';
import { ExactHessian } from './exact.js';
import { FullMemory } from './full-memory.js';
import { GaussNewton } from './gauss-newton.js';
import type { Hessian } from './hessian.js';
import { LimitedMemory } from './limited-memory.js';
import { LeastChange, QuasiNewton } from './quasi-newton.js';

/** The most nonlinear variables for which `auto` keeps a dense matrix. */
const FULL_MEMORY_SIZE = 150;

/** `curvature` is the diagonal that a warm start has kept. A dense estimate cannot be factorised. */
export function chooseHessian(
  context: Context,
  curvature: ArrayLike<number> | undefined,
  isFactorized: boolean,
): Hessian {
  const { structure, settings, secondDerivatives, scaling, oracle, run } = context;
  const { n, nonlinearVariables } = structure;
  const hasObjective = structure.sign !== 0;
  if (secondDerivatives && hasObjective) return new ExactHessian(secondDerivatives);
  if (run.gaussNewton && settings.hessian !== 'quasi-newton' && hasObjective) {
    const known = new SecondDerivatives(structure, scaling, oracle, run.gaussNewton());
    return isFactorized || n > FULL_MEMORY_SIZE
      ? new ExactHessian(known)
      : new GaussNewton(known, n);
  }
  const full =
    !isFactorized &&
    (settings.hessianMemory === 'auto'
      ? nonlinearVariables.length <= FULL_MEMORY_SIZE
      : settings.hessianMemory === 'full');
  const memory = full
    ? new FullMemory(n, nonlinearVariables, settings.hessianFrequency)
    : new LimitedMemory(
        n,
        nonlinearVariables,
        settings.hessianUpdates,
        structure.nonlinearRows.length > 0,
      );
  return new (hasObjective ? QuasiNewton : LeastChange)(context, memory, curvature);
}
