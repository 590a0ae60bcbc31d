import type { Settings } from '../options.js';
import type { Run } from '../requests.js';
import { Evaluator } from './evaluator.js';
import type { Oracle } from './oracle.js';
import { Scaling } from './scaling.js';
import type { Structure } from './structure.js';

/** What every part of one run shares. */
export interface Context {
  readonly structure: Structure;
  readonly settings: Settings;
  readonly run: Run;
  readonly scaling: Scaling;
  readonly oracle: Oracle;
  readonly evaluator: Evaluator;
}

/** Each attempt has scales and difference intervals of its own. */
export function contextFor(
  structure: Structure,
  settings: Settings,
  run: Run,
  oracle: Oracle,
): Context {
  const scaling = new Scaling(structure, settings);
  const evaluator = new Evaluator(structure, settings, oracle);
  return { structure, settings, run, scaling, oracle, evaluator };
}
