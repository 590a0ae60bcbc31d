import { bytes } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import { DerivativeCheck } from '../problem/derivatives/check.js';
import { entryCount } from '../problem/derivatives/entries.js';
import type { Noise } from '../problem/derivatives/noise.js';
import type { Point } from '../problem/point.js';
import type { Steps } from '../requests.js';
import { wrongDerivatives } from './culprits.js';
import type { Failure } from './verdict.js';

/** With more variables than this, a stall checks each entry only if one direction shows a fault. */
const FEW_VARIABLES = 100;
/** The most standard deviations of noise that a difference may hold. */
const DEVIATIONS = 10;

/** A flag for each entry that the caller gives. */
function givenEntries({ structure, evaluator }: Context): Uint8Array {
  return (
    evaluator.differences?.estimated.map((flag) => 1 - flag) ?? bytes(entryCount(structure)).fill(1)
  );
}

/** The check that the options ask for at the first point. One direction alone only warns. */
export function* verifyAtStart(context: Context, point: Point): Steps<Failure | undefined> {
  const { structure, settings, oracle, run } = context;
  const scope = settings.derivativeCheck;
  if (run.observer?.derivativesCounted) {
    const given = givenEntries(context);
    run.observer.derivativesCounted(
      given.reduce((sum, flag) => sum + flag, 0),
      given.length,
    );
  }
  if (scope === 'none' || scope === 'on-stall') return undefined;

  const chosen = givenEntries(context);
  if (scope === 'objective') chosen.fill(0, structure.objectiveVariables.length);
  if (scope === 'constraints') chosen.fill(0, 0, structure.objectiveVariables.length);
  if (!chosen.includes(1)) return undefined;
  const check = new DerivativeCheck(structure, settings, oracle);
  const kind = scope === 'direction' ? 'direction' : 'entries';
  const comparisons = yield* check[kind](point, chosen);
  oracle.checkCalls += check.calls;
  run.observer?.derivativesChecked?.(kind, comparisons);
  return kind === 'entries' ? wrongDerivatives(structure, comparisons) : undefined;
}

/** A wrong derivative is the commonest reason for a line search to fail. */
export function* verifyOnStall(context: Context, point: Point): Steps<Failure | undefined> {
  const { structure, settings, oracle, run } = context;
  const chosen = givenEntries(context);
  if (settings.derivativeCheck === 'none' || !chosen.includes(1)) return undefined;
  const check = new DerivativeCheck(structure, settings, oracle);
  const suspect =
    structure.n <= FEW_VARIABLES ||
    (yield* check.direction(point, chosen)).some(({ agrees }) => !agrees);
  const comparisons = suspect ? yield* check.entries(point, chosen) : [];
  oracle.checkCalls += check.calls;
  if (comparisons.every(({ agrees }) => agrees)) return undefined;

  // Rounded or noisy values are as common a reason, and then it is the differences that are wrong.
  const noise = yield* measureNoise(context, point);
  const judged = comparisons.map((comparison) => {
    const { given, estimate, interval, row } = comparison;
    const isNoise = Math.abs(given - estimate) * interval <= DEVIATIONS * noise.of(row, 0);
    return isNoise ? { ...comparison, agrees: true } : comparison;
  });
  const ending = wrongDerivatives(structure, judged);
  if (ending) run.observer?.derivativesChecked?.('entries', judged);
  return ending;
}

export function* measureNoise({ evaluator, sizes, settings }: Context, point: Point): Steps<Noise> {
  const { noise } = evaluator;
  const spacings = sizes.variables.map((size) => settings.differenceInterval * size);
  if (!noise.isMeasured) yield* noise.measure(point, spacings);
  return noise;
}
