import { lasting, switchScratch } from '../pool.js';
import { type Analysis, analyse } from './analysis.js';
import { graphOf, type LowerPattern } from './graph.js';

/** One solve meets at most this many patterns again and again. */
const KEPT = 4;

/** The latest analyses, for factors that come upon the same patterns. A pattern must not change. */
export class Analyses {
  private readonly kept: [LowerPattern, Analysis][] = [];

  of(pattern: LowerPattern, deadline: number): Analysis {
    const { kept } = this;
    const { columns, columnStart, rowIndex } = pattern;
    for (const [known, analysis] of kept) {
      if (areEqual(known.columnStart, columnStart) && areEqual(known.rowIndex, rowIndex))
        return analysis;
    }
    // What is kept here outlives the solve that asked for it.
    const wasOn = switchScratch(false);
    const analysis = analyse(pattern, graphOf(pattern), deadline);
    switchScratch(wasOn);
    const copy = { columns, columnStart: lasting(columnStart), rowIndex: lasting(rowIndex) };
    if (analysis.tree && kept.push([copy, analysis]) > KEPT) kept.shift();
    return analysis;
  }
}

function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
