import { InputError } from '@superbasic/sparse-la';
import type { Context } from '../../problem/context.js';
import { ExactHessian } from './exact.js';
import { FullMemory } from './full-memory.js';
import type { Hessian } from './hessian.js';
import { LimitedMemory } from './limited-memory.js';
import { QuasiNewton } from './quasi-newton.js';

/** The most nonlinear variables for which `auto` keeps a dense matrix. */
const FULL_MEMORY_SIZE = 150;

export function chooseHessian(context: Context): Hessian {
  const { structure, settings } = context;
  const { n, nonlinearVariables, source } = structure;
  if (settings.hessian !== 'quasi-newton' && nonlinearVariables.length > 0) {
    const { hessian } = source;
    if (hessian && structure.sign !== 0) return new ExactHessian(context, hessian);
    if (!hessian && settings.hessian === 'exact') {
      throw new InputError('hessian', 'is missing, but options.hessian is "exact"');
    }
  }
  const full =
    settings.hessianMemory === 'auto'
      ? nonlinearVariables.length <= FULL_MEMORY_SIZE && settings.qpMethod !== 'interior'
      : settings.hessianMemory === 'full';
  const memory = full
    ? new FullMemory(n, nonlinearVariables, settings.hessianFrequency)
    : new LimitedMemory(n, nonlinearVariables, settings.hessianUpdates);
  return new QuasiNewton(context, memory);
}
