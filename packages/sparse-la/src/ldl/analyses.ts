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
    const analysis = analyse(pattern, graphOf(pattern), deadline);
    if (analysis.tree && kept.push([{ columns, columnStart, rowIndex }, analysis]) > KEPT)
      kept.shift();
    return analysis;
  }
}

function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
