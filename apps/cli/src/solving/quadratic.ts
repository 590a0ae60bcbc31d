import type { MpsProblem } from '@superbasic/formats';
import { listKeywords } from '@superbasic/nag-compat/internal';
import { type QpOptions, solveQp } from '@superbasic/qp';
import { methodOptions } from '@superbasic/qp/internal';
import { qpProgress } from '../output/progress.js';
import type { Settings } from '../settings.js';
import { terminal } from '../threads/terminal.js';
import type { Answer, Warn } from './answer.js';

/** The QP solver's name for each option of the nonlinear solver that it shares. */
const QP_NAMES = new Map([
  ...Object.keys(methodOptions).map((name) => [name, name] as const),
  ['minorFeasibilityTolerance', 'feasibilityTolerance'],
  ['optimalityTolerance', 'optimalityTolerance'],
  ['minorOptimalityTolerance', 'optimalityTolerance'],
  ['minorIterationLimit', 'iterationLimit'],
  ['infiniteBound', 'infiniteBound'],
  ['timeLimit', 'timeLimit'],
]);

export function solveQuadratic(stated: MpsProblem, settings: Settings, warn: Warn): Answer {
  const problem = { ...stated, maximize: settings.keywords.maximize ?? stated.maximize };
  const onIteration = terminal.isInteractive ? qpProgress() : undefined;
  const options = { ...qpOptions(settings, warn), signal: terminal.ctrlC, onIteration };
  const began = performance.now();
  const result = solveQp(problem, options);
  const seconds = (performance.now() - began) / 1000;
  return { ...result, minorIterations: result.iterations, evaluations: 0, seconds };
}

function qpOptions({ solver }: Settings, warn: Warn): QpOptions {
  const { scaling, feasiblePoint: _, hessian, method, ...rest } = solver;
  const options: Record<string, unknown> = { scaling: scaling === 'none' ? 'none' : 'auto' };
  if (method) options.qpMethod = method === 'sqp' ? 'active-set' : method;
  const idle = hessian === 'quasi-newton' ? ['--hessian'] : [];
  for (const [name, value] of Object.entries(rest)) {
    const qpName = QP_NAMES.get(name);
    if (qpName) options[qpName] = value;
    else idle.push(`"${listKeywords().find(({ setting }) => setting === name)?.keyword}"`);
  }
  if (idle.length > 0) warn(`of no effect on an LP or QP: ${idle.join(', ')}`);
  return options;
}
