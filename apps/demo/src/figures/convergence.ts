import * as Plot from '@observablehq/plot';
import { note } from '../page/dom.js';
import type { History, Sample } from '../protocol.js';
import { colours, legend, plot } from './common.js';

/** A logarithmic axis has no zero, so smaller measures are drawn here. */
const FLOOR = -16;

const LABELS = {
  major: { feasibility: 'Feasibility error', optimality: 'Optimality gap', x: 'Iteration' },
  minor: { feasibility: 'Sum of infeasibilities', optimality: 'Reduced gradient', x: 'QP step' },
};

export function convergenceFigure({ kind, samples }: History, width: number): Element[] {
  if (samples.length === 0) return [note('No iterations were logged.')];
  const labels = LABELS[kind];
  const series = (measure: 'feasibility' | 'optimality', colour: string) => {
    const y = (sample: Sample) => Math.max(FLOOR, Math.log10(sample[measure]));
    return [
      Plot.line(samples, { x: 'iteration', y, stroke: colour, strokeWidth: 2 }),
      samples.length <= 60 ? Plot.dot(samples, { x: 'iteration', y, fill: colour, r: 3 }) : null,
    ];
  };
  const last = Math.max(1, samples[samples.length - 1].iteration);
  return [
    plot('Feasibility and optimality at each iteration', {
      width,
      height: 210,
      marginTop: 10,
      marginLeft: 52,
      marginBottom: 34,
      x: { label: labels.x, domain: [0, last], ticks: Math.min(last, width / 90), tickFormat: 'd' },
      y: { label: null, grid: true, ticks: 5, zero: true, tickFormat: powerOfTen },
      marks: [series('feasibility', colours.warm), series('optimality', colours.accent)],
    }),
    legend([colours.warm, labels.feasibility], [colours.accent, labels.optimality]),
  ];
}

const powerOfTen = (power: number) => (Number.isInteger(power) ? `1e${power}` : '');
