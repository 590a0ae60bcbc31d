import { sequence } from '../quadratic/random-problems.js';

type Curve = (x: number, p: ArrayLike<number>) => number;

/** A curve on 0 <= x <= 10, and the parameters from which its points are made. */
export interface Family {
  readonly curve: Curve;
  readonly truth: readonly number[];
}

const peak = (x: number, centre: number, width: number) => Math.exp(-(((x - centre) / width) ** 2));

export const curves: Record<string, Family> = {
  Decay: { curve: (x, p) => p[0] * Math.exp(-p[1] * x) + p[2], truth: [5, 0.7, 1] },
  Logistic: { curve: (x, p) => p[0] / (1 + Math.exp((p[1] - x) / p[2])), truth: [8, 5, 0.8] },
  'Two decays': {
    curve: (x, p) => p[0] * Math.exp(-p[1] * x) + p[2] * Math.exp(-p[3] * x),
    truth: [5, 3, 2, 0.3],
  },
  'Two peaks': {
    curve: (x, p) => p[0] * peak(x, p[1], p[2]) + p[3] * peak(x, p[4], p[5]) + p[6],
    truth: [4, 3, 1, 3, 6, 1.5, 0.5],
  },
};

/** Points with errors of up to 0.05, and a start that is up to 20% off in each parameter. */
export function pointsOf({ curve, truth }: Family, count: number, seed: number) {
  const next = sequence(seed);
  const x = Array.from({ length: count }, (_, i) => (10 * i) / count);
  const y = x.map((place) => curve(place, truth) + 0.05 * next());
  return { curve, x, y, start: truth.map((value) => value * (1 + 0.2 * next())) };
}

export type Points = ReturnType<typeof pointsOf>;
