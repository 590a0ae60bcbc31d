import { coordinate } from './sequence.js';

/** What a multistart needs to know of a problem. */
export interface Outline {
  readonly start: ArrayLike<number>;
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  readonly maximize?: boolean;
}

/** Without bounds, the boldest starts go this many times a variable's size from the user's. */
const BOLDEST = 10;
/** Bounds further apart than this many times a variable's size only stand in for none. */
const WIDE = 1e4;
/** Points within this share of each variable's size are one minimum. */
const SAME_PLACE = 1e-3;
/** Tight bounds far from zero must not ask for more figures than a solve gives. */
const SAME_FIGURES = 1e-6;

interface Axis {
  readonly lower: number;
  readonly upper: number;
  readonly centre: number;
  /** The order of magnitude of the variable. */
  readonly size: number;
}

/** Where the starts are spread, and so also the scale on which minima are told apart. */
export class Region {
  private readonly axes: Axis[];

  /** `reached` is the optimum from the user's start, if there is one. It shows the units. */
  constructor(outline: Outline, reached: ArrayLike<number> | undefined, infiniteBound: number) {
    const boundAt = (bounds: Outline['lower'], j: number, absent: number) => {
      const bound = typeof bounds === 'number' ? bounds : (bounds?.[j] ?? absent);
      return Math.abs(bound) < infiniteBound ? bound : absent;
    };
    this.axes = Array.from(outline.start, (start, j) => {
      const lower = boundAt(outline.lower, j, -Infinity);
      const upper = boundAt(outline.upper, j, Infinity);
      const centre = Math.min(Math.max(start, lower), upper);
      // A start of zero, or one that a bound has moved, says nothing of the units.
      const stated = start === centre && start !== 0 ? 0 : 1;
      const size = Math.max(stated, Math.abs(centre), Math.abs(reached?.[j] ?? 0));
      return { lower, upper, centre, size };
    });
  }

  /** The start of this number, from 1: number 0 is the user's own. */
  start(number: number, seed: number): number[] {
    const boldness = coordinate(seed, number - 1, -1);
    return this.axes.map((axis, j) => {
      const [least, most] = intervalOf(axis, boldness);
      return Math.min(least + (most - least) * coordinate(seed, number - 1, j), most);
    });
  }

  isSamePlace(one: ArrayLike<number>, other: ArrayLike<number>): boolean {
    return this.axes.every(({ lower, upper, size }, j) => {
      const value = Math.abs(one[j]);
      const scale = Math.min(Math.max(size, value), upper - lower);
      return Math.abs(one[j] - other[j]) <= SAME_PLACE * scale + SAME_FIGURES * value;
    });
  }
}

/** All that the bounds allow, or else a reach that grows geometrically as `boldness` goes to 1. */
function intervalOf({ lower, upper, centre, size }: Axis, boldness: number): [number, number] {
  const [width, unit] = [upper - lower, Math.max(size, 1)];
  if (width <= WIDE * unit) return [lower, upper];
  const furthest = width < Infinity ? width : BOLDEST * unit;
  const reach = size * (furthest / size) ** boldness;
  return [Math.max(lower, centre - reach), Math.min(upper, centre + reach)];
}
