import type { Iteration } from '@superbasic/sqp';
import { terminal } from '../threads/terminal.js';
import { figures } from './table.js';

const WIDTHS = [9, 19, 13, 12];

const line = (cells: string[]) => cells.map((cell, k) => cell.padStart(WIDTHS[k])).join('');

/** A log for a modelling system to show. Unless it is `full`, it thins out: 9, 10, 20, ... 100, 200. */
export function iterationLog(full: boolean): (at: Iteration) => void {
  let hasHead = false;
  return ({ iteration, objective, feasibility, optimality }) => {
    if (!full && !/^\d0*$/.test(String(iteration))) return;
    if (!hasHead) terminal.print(line(['iteration', 'objective', 'feasibility', 'optimality']));
    hasHead = true;
    const measures = [feasibility, optimality].map((measure) => measure.toExponential(1));
    terminal.print(line([String(iteration), figures(objective, 10), ...measures]));
  };
}
