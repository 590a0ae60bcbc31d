/* What the page and the worker say to each other. */

import type { Minimum } from '@superbasic/sweep';

export type Point = readonly [x: number, y: number];
export type Interval = readonly [least: number, most: number];
/** The part of the plane that a picture shows. */
export type Frame = readonly [x: Interval, y: Interval];

export interface TextSource {
  readonly kind: 'text';
  readonly text: string;
  /** A table, whose columns are lists in the model. */
  readonly data?: string;
  readonly decimal?: 'point' | 'comma';
  /** Whether x and y stand for the table's first columns of numbers. */
  readonly hasAxes?: boolean;
}

export type Source =
  | TextSource
  | { readonly kind: 'files'; readonly files: readonly File[] }
  | { readonly kind: 'nag' };

export interface Job {
  readonly source: Source;
  /** The text of an options file. */
  readonly options: string;
  /** Go on from the last solution, if only sliders have moved since. */
  readonly warm?: boolean;
  /** A start for two variables, and the picture in which it was chosen. */
  readonly start?: { readonly point: Point; readonly frame: Frame };
  /** A slider, over whose whole range the optimum is wanted as well. */
  readonly sweep?: string;
  /** For a multistart, how many starts. */
  readonly starts?: number;
}

export interface Order {
  readonly job: Job;
  readonly stopFlag: string;
}

export interface Sample {
  readonly iteration: number;
  readonly feasibility: number;
  readonly optimality: number;
}

export interface History {
  /** A linear program has only minor iterations. */
  readonly kind: 'major' | 'minor';
  readonly samples: readonly Sample[];
}

export interface Counts {
  readonly iterations: number;
  readonly minorIterations: number;
  readonly evaluations: number;
}

export interface Progress extends Counts {
  readonly objective: number;
  readonly history: History;
}

/** The variables or the rows. The arrays hold only the first of them if `count` is vast. */
export interface Listing {
  readonly count: number;
  readonly names: readonly string[];
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly multipliers: Float64Array;
  readonly states: Uint8Array;
}

/** A Jacobian's pattern, in blocks if it is large. */
export interface Sparsity {
  readonly rows: number;
  readonly columns: number;
  readonly linear: number;
  readonly nonlinear: number;
  readonly blockRows: number;
  readonly blockColumns: number;
  /** An `Entry` for each block, row after row. */
  readonly blocks: Uint8Array;
}

export const Entry = { none: 0, linear: 1, nonlinear: 2 } as const;

/** A problem in two variables, at the centres of a square grid's cells, row after row. */
export interface Landscape {
  readonly frame: Frame;
  /** What the grid covers: a little more than the frame. */
  readonly extent: Frame;
  readonly size: number;
  /** The objective, with the sign that makes higher better. */
  readonly merit: Float64Array;
  /** The worst excess over a bound or an inequality: negative where all hold. */
  readonly excess: Float64Array;
  readonly equalities: readonly Float64Array[];
}

export interface Plane {
  readonly landscape: Landscape;
  readonly path: readonly Point[];
  /** Those of a multistart, the best first. */
  readonly minima: readonly Point[];
  /** Whether the job gave the start. */
  readonly isStartChosen: boolean;
}

/** What a multistart found. Of many minima only the best are here, with their first variables. */
export interface Minima {
  readonly starts: number;
  readonly count: number;
  readonly best: readonly Minimum[];
}

/** A fit to data. Of many points, only some are here. */
export interface FitView {
  readonly labels: readonly [x: string, y: string];
  readonly count: number;
  readonly points: readonly Point[];
  /** Observed less fitted. */
  readonly residuals: readonly Point[];
  /** From left to right. */
  readonly curve: readonly Point[];
  /** The standard error of each variable, for a least-squares optimum. */
  readonly errors?: Float64Array;
}

export interface PrintFile {
  readonly whole: Blob;
  /** All of it, or its two ends if it is long. */
  readonly excerpt: string;
}

export interface Outcome extends Progress {
  readonly status: string;
  readonly message: string;
  readonly milliseconds: number;
  readonly warm: boolean;
  readonly warnings: readonly string[];
  readonly variables: Listing;
  readonly rows: Listing;
  /** The indices of the rows that an infeasible ending is blamed on, the worst first. */
  readonly violated: readonly number[];
  readonly sparsity: Sparsity;
  readonly printFile: PrintFile;
  readonly plane?: Plane;
  readonly fit?: FitView;
  readonly minima?: Minima;
  readonly sweep?: { readonly at: number; readonly optima: readonly Point[] };
  /** What a NAG program wrote for its user. */
  readonly output?: string;
}

export interface Refusal {
  readonly kind: 'refused';
  readonly message: string;
  /** The offsets of the fault in a model's text. */
  readonly span?: { readonly from: number; readonly to: number };
}

export type Reply =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'solved'; readonly outcome: Outcome }
  | Refusal;
