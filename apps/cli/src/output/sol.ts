import type { NlFile, Suffix } from '@superbasic/formats';
import { defaultSettings } from '@superbasic/sqp/internal';
import type { Settings } from '../settings.js';
import type { Answer } from '../solving/answer.js';

/** AMPL's `solve_result_num`. The hundreds are what modelling systems act on. */
const RESULT_CODES: Record<string, readonly [feasible: number, otherwise?: number] | undefined> = {
  optimal: [0],
  inaccurate: [100],
  stationary: [101],
  // From 500 on Pyomo throws the point away, and a feasible one is worth having.
  stalled: [102, 501],
  infeasible: [200],
  unbounded: [300],
  'iteration-limit': [400, 470],
  'minor-iteration-limit': [401, 471],
  'time-limit': [402, 472],
  'evaluation-limit': [403, 473],
  'superbasics-limit': [404, 474],
  stopped: [405, 475],
  undefined: [502],
};
const FAILURE = 500;

export function resultCode(answer: Answer, { solver }: Settings): number {
  const [feasible, otherwise = feasible] = RESULT_CODES[answer.status] ?? [FAILURE];
  const { violation = Number.NaN, objective } = answer;
  const tolerance = solver.feasibilityTolerance ?? defaultSettings.feasibilityTolerance;
  return violation <= tolerance && !Number.isNaN(objective) ? feasible : otherwise;
}

/** The multipliers of the variables' bounds: together for Pyomo, and by side for JuMP. */
export function boundSuffixes({ lower, upper }: NlFile['outline'], answer: Answer): Suffix[] {
  const rates = Array.from(answer.boundMultipliers ?? []);
  const suffix = (name: string, keeps: (rate: number, j: number) => boolean): Suffix => ({
    name,
    on: 'variable',
    values: new Map(rates.map((rate, j) => [j, keeps(rate, j) ? rate : 0])),
  });
  // Raising a lower bound can only make the optimum worse. That tells the side, even if they meet.
  const worse = answer.maximize ? -1 : 1;
  return [
    suffix('rc', () => true),
    suffix('lower_bound_duals', (rate, j) => rate * worse > 0 && lower[j] > -Infinity),
    suffix('upper_bound_duals', (rate, j) => rate * worse < 0 && upper[j] < Infinity),
  ];
}
