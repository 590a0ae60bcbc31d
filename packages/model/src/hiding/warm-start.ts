import { InputError } from '@superbasic/sparse-la';
import { checkVector } from '@superbasic/sparse-la/internal';
import { State, type WarmStart } from '@superbasic/sqp';

/** The numbers of the user's variables and rows, and of these with the hidden ones. */
export interface Sizes {
  readonly n: number;
  readonly m: number;
  readonly allVariables: number;
  readonly allRows: number;
}

export interface HiddenStates {
  readonly variables: readonly number[];
  readonly rows: readonly number[];
}

const padded = (values: ArrayLike<number>, length: number, filler: number): number[] =>
  Array.from({ length }, (_, k) => values[k] ?? filler);

/** Hidden variables start at the values that `extend` gives them, in the states that these imply. */
export function extendWarmStart(
  saved: WarmStart,
  { n, m, allVariables, allRows }: Sizes,
  extend: (x: ArrayLike<number>) => number[],
  statesAt: (x: readonly number[]) => HiddenStates,
): WarmStart {
  // The solver checks these too, but its errors would count what is hidden.
  const name = 'options.warmStart';
  checkVector(`${name}.x`, saved.x, n);
  checkVector(`${name}.multipliers`, saved.multipliers, m);
  checkVector(`${name}.states`, saved.states, n + m);
  if (saved.curvature !== undefined) checkVector(`${name}.curvature`, saved.curvature, n);
  const states = Array.from(saved.states);
  const bad = states.findIndex((state) => state !== (state & 3));
  if (bad >= 0) {
    throw new InputError(`${name}.states`, `is ${states[bad]}, but must be 0, 1, 2 or 3`, bad);
  }
  const x = extend(saved.x);
  const hidden = statesAt(x);
  const all = [...states.slice(0, n), ...hidden.variables, ...states.slice(n), ...hidden.rows];
  // A tie at a kink holds one more row, for which `cutStates` gave up a basic variable.
  let lack = allRows - all.filter((state) => state === State.basic).length;
  return {
    version: 1,
    x,
    multipliers: padded(saved.multipliers, allRows, 0),
    states: all.map((state) => (state === State.superbasic && lack-- > 0 ? State.basic : state)),
    curvature: saved.curvature && padded(saved.curvature, allVariables, 1),
  };
}

export function cutWarmStart(saved: WarmStart, sizes: Sizes): WarmStart {
  const { x, multipliers, states, curvature } = saved;
  return {
    version: 1,
    x: x.slice(0, sizes.n),
    multipliers: multipliers.slice(0, sizes.m),
    states: cutStates(states, sizes),
    ...(curvature && { curvature: curvature.slice(0, sizes.n) }),
  };
}

/** The states of the user's variables and rows. A basic one takes over from a hidden superbasic. */
export function cutStates(all: readonly number[], { n, m, allVariables }: Sizes): number[] {
  const states = [...all.slice(0, n), ...all.slice(allVariables, allVariables + m)];
  let surplus = states.filter((state) => state === State.basic).length - m;
  return states.map((state) => (state === State.basic && surplus-- > 0 ? State.superbasic : state));
}
