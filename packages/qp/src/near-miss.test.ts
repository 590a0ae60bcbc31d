import { expect, it } from 'vitest';
import { nearMiss } from './near-miss.js';
import { qpSettingsFrom } from './options.js';

const KEYS = ['cost', 'constant', 'lower', 'upper', 'rowLower', 'maximize', 'start', 'names'];

it.each([
  ['maximise', 'maximize'],
  ['uper', 'upper'],
  ['rowlower', 'rowLower'],
  ['row_lower', 'rowLower'],
  ['strat', 'start'],
  ['Cost', 'cost'],
])('takes %s for %s', (key, meant) => {
  expect(nearMiss(key, KEYS)).toBe(meant);
});

it.each(['name', 'id', 'data', 'const', 'costs2024', 'power', 'state', 'minimize', ''])(
  'takes "%s" for no other key',
  (key) => {
    expect(nearMiss(key, KEYS)).toBeUndefined();
  },
);

it.each([
  ['maxIterations maxIter maxiter max_iter iterationlimit iteratonLimt', 'iterationLimit'],
  ['tol tolerance ftol gtol xtol ftol_rel', 'optimalityTolerance'],
  ['maxTime timeout time_limit', 'timeLimit'],
  ['callback verbose', 'onIteration'],
  ['warmstart', 'warmStart'],
])('suggests for the options %s the option %s', (names, meant) => {
  for (const name of names.split(' ')) {
    const message = `options.${name} is not an option. Did you mean ${meant}?`;
    expect(() => qpSettingsFrom({ [name]: 1 })).toThrow(message);
  }
});

it.each(['maxfev', 'colour'])('suggests for %s no option that the solver lacks', (name) => {
  expect(() => qpSettingsFrom({ [name]: 1 })).toThrow(/is not an option$/);
});
