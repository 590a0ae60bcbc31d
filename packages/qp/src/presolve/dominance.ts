import { reals } from '@superbasic/sparse-la/internal';
import { fixColumn } from './bounds.js';
import { fixRow } from './columns.js';
import type { Model } from './model.js';

/** A reduced cost must keep this far from zero for its sign to be certain. */
const MARGIN = 1e-7;

/**
 * Bounds the multipliers by the types of the rows and by the singletons that have an infinite
 * bound. A column or slack whose reduced cost then has a certain sign must end on a bound.
 */
export function reduceDominated(model: Model): void {
  const { n, m, rows, columns, value, lower, upper, removed } = model;
  const least = reals(m);
  const most = reals(m);
  for (let i = 0; i < m; i++) {
    least[i] = upper[n + i] < Infinity ? -Infinity : 0;
    most[i] = lower[n + i] > -Infinity ? Infinity : 0;
  }
  for (let j = 0; j < n; j++) {
    if (removed[j] || columns.length[j] !== 1) continue;
    const e = columns.first[j];
    const i = rows.owner[e];
    const limit = model.cost[j] / value[e];
    if (model.mostTerm(e) === Infinity) most[i] = Math.min(most[i], limit);
    if (model.leastTerm(e) === -Infinity) least[i] = Math.max(least[i], limit);
  }

  for (let j = 0; j < n; j++) {
    if (removed[j]) continue;
    let lowest = model.cost[j];
    let highest = lowest;
    for (
      let e = columns.first[j];
      e >= 0 && (lowest > -Infinity || highest < Infinity);
      e = columns.next[e]
    ) {
      const i = rows.owner[e];
      lowest -= value[e] * (value[e] > 0 ? most[i] : least[i]);
      highest -= value[e] * (value[e] > 0 ? least[i] : most[i]);
    }
    // Bounds that cross prove the dual infeasible, which is for the solver to show.
    if (lowest > highest) return;
    if (lowest > MARGIN && lower[j] > -Infinity) fixColumn(model, j, false);
    else if (highest < -MARGIN && upper[j] < Infinity) fixColumn(model, j, true);
  }
  for (let i = 0; i < m; i++) {
    if (removed[n + i] || lower[n + i] === upper[n + i] || least[i] > most[i]) continue;
    if (least[i] > MARGIN || most[i] < -MARGIN) fixRow(model, i, most[i] < 0);
  }
}
