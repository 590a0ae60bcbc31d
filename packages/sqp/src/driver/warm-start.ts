import { InputError } from '@superbasic/sparse-la';
import { checkVector } from '@superbasic/sparse-la/internal';
import type { Box } from '../problem/structure.js';
import type { WarmStart } from '../result.js';

export function checkWarmStart(saved: WarmStart, { n, m }: Box): void {
  const name = 'options.warmStart';
  if (saved?.version !== 1) {
    throw new InputError(
      `${name}.version`,
      `is ${saved?.version}, but this release reads version 1`,
    );
  }
  checkVector(`${name}.x`, saved.x, n);
  checkVector(`${name}.multipliers`, saved.multipliers, m);
  checkVector(`${name}.states`, saved.states, n + m);
  if (saved.curvature !== undefined) checkVector(`${name}.curvature`, saved.curvature, n);
  for (let j = 0; j < n + m; j++) {
    const state = saved.states[j];
    if (state !== (state & 3))
      throw new InputError(`${name}.states`, `is ${state}, but must be 0, 1, 2 or 3`, j);
  }
}
