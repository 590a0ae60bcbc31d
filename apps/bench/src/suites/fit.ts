import { curveFit } from '@superbasic/fit';
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { bestTime, type Cell, printTable } from '../measure.js';
import { curves, type Points, pointsOf } from '../problems/curves.js';

const TRIALS = 10;
const TUNED = { centralDifference: true, gradientDifference: 1e-6 };

const peer = ({ curve, x, y, start }: Points, options = {}) =>
  levenbergMarquardt({ x, y }, (p) => (place) => curve(place, p), {
    initialValues: start,
    ...options,
  }).parameterValues;

const solvers: ((points: Points) => ArrayLike<number>)[] = [
  (points) => curveFit(points).x,
  (points) => peer(points),
  (points) => peer(points, TUNED),
];

/** Moves the points so that the true parameters are the least-squares ones, which are then known. */
function planted(points: Points, truth: readonly number[]): Points {
  const { curve, x, y } = points;
  const errors = y.map((value, i) => value - curve(x[i], truth));
  const remove = (from: number[], direction: number[]) => {
    const dot = (a: number[]) => a.reduce((sum, value, i) => sum + value * direction[i], 0);
    const share = dot(from) / dot(direction);
    for (let i = 0; i < from.length; i++) from[i] -= share * direction[i];
  };
  const columns = truth.map((_, j) => {
    const at = (h: number) => truth.map((value, k) => (k === j ? value + h : value));
    return x.map((place) => curve(place, at(1e-5)) - curve(place, at(-1e-5)));
  });
  for (const [j, column] of columns.entries())
    for (const later of [...columns.slice(j + 1), errors]) remove(later, column);
  return { ...points, y: x.map((place, i) => curve(place, truth) + errors[i]) };
}

function digitsOf(found: ArrayLike<number>, truth: readonly number[]): number {
  const error = Math.max(...truth.map((value, j) => Math.abs(found[j] / value - 1)));
  return Math.max(0, -Math.log10(error + 1e-16)) || 0;
}

const accuracies: Cell[][] = [];
const timings: Cell[][] = [];
for (const [name, family] of Object.entries(curves)) {
  for (const count of [100, 1000]) {
    const trials = Array.from({ length: TRIALS }, (_, k) =>
      planted(pointsOf(family, count, k + 1), family.truth),
    );
    const digits = solvers.map((solver) =>
      trials.map((points) => digitsOf(solver(points), family.truth)).sort((a, b) => a - b),
    );
    const times = solvers.map(
      (solver) => (1000 * bestTime(() => trials.map(solver), 0.3)) / TRIALS,
    );
    accuracies.push([name, count, ...digits.flatMap((each) => [each[TRIALS >> 1], each[0]])]);
    timings.push([name, count, ...times, Math.min(times[1], times[2]) / times[0]]);
  }
}
const names = ['Superbasic', 'ml-levenberg-marquardt', 'The same, tuned'];
printTable(
  `Correct digits of the worst parameter, over ${TRIALS} fits`,
  ['Curve', 'Points', ...names.flatMap((name) => [`${name} (median)`, '(least)'])],
  accuracies,
);
printTable(
  'The time of one fit',
  ['Curve', 'Points', ...names.map((name) => `${name} (ms)`), 'Speed-up on the faster'],
  timings,
);

printTable(
  'The time of a fit as its points grow',
  ['Curve', '10,000 points (ms)', '100,000 points (ms)', 'Ratio'],
  Object.entries(curves).map(([name, family]) => {
    const [few, many] = [10_000, 100_000].map((count) => {
      const points = pointsOf(family, count, 1);
      return 1000 * bestTime(() => curveFit(points));
    });
    return [name, few, many, many / few];
  }),
);
