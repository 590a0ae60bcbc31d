import { describe, expect, it } from 'vitest';
import { solve } from './solve.js';
import { planted, withoutDerivatives } from './testing/problems.js';

const SEEDS = Array.from({ length: 60 }, (_, seed) => seed);

function failures(disguise, options, change = (problem) => problem) {
  return SEEDS.flatMap((seed) => {
    const { problem, errorOf } = planted(seed, disguise);
    const { status, x } = solve(change(problem), options);
    return status === 'optimal' && errorOf(x) < 1e-3
      ? []
      : [`${seed}: ${status}, off by ${errorOf(x)}`];
  });
}

describe.each([
  ['exact second derivatives', {}, undefined],
  ['a quasi-Newton Hessian', { hessian: 'quasi-newton' }, undefined],
  ['differences', {}, withoutDerivatives],
])('a problem built around a known solution, with %s', (_, options, change) => {
  it.each([0, 1, 2])('is solved with its rows and columns in order %i', (order) => {
    expect(failures({ order }, options, change)).toEqual([]);
  });

  it('is solved with its objective and rows scaled by 1e-8 to 1e8', () => {
    expect(failures({ spread: 8 }, options, change)).toEqual([]);
  });

  it('is solved with its variables scaled by 1e-3 to 1e3', () => {
    expect(failures({ stretch: 3 }, options, change)).toEqual([]);
  });
});

it.each([
  { hessianMemory: 'limited', hessianUpdates: 3 },
  { hessianFrequency: 4 },
  { lineSearch: 'nonderivative' },
  { lineSearchTolerance: 0.1 },
  { elasticMode: 'always' },
  { elasticMode: 'always', elasticWeight: 1e-3 },
  { penaltyParameter: 100 },
  { stepLimit: 0.1 },
  { violationLimit: 1.5 },
  { scaling: 'none' },
  { scaling: 'all' },
  { subproblemIterations: 1, newSuperbasicsLimit: 1 },
  { searchDirection: 'cg' },
  { searchDirection: 'quasi-newton' },
  { qpMethod: 'interior' },
  { qpMethod: 'interior', hessian: 'exact' },
  { derivativeCheck: 'all' },
])('reaches the known solution with %j', (options) => {
  expect(failures({}, { hessian: 'quasi-newton', ...options })).toEqual([]);
});
