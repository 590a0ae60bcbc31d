import type { Solution } from '@superbasic/model';
import { type Cell, printTable } from '../measure.js';
import { control, FLOOR } from '../problems/control.js';

const TICKS = 50;
const SAMPLE_TIME = 0.05;

function timed(solve: () => Solution) {
  const began = performance.now();
  const solution = solve();
  return { solution, milliseconds: performance.now() - began };
}

/** At each tick the plant moves on under the first force, and the problem is solved both ways. */
function closedLoop(variables: number): Cell[] {
  const { model, state, force } = control(variables);
  const [position, velocity] = state;
  let last = model.solve();
  const ticks = Array.from({ length: TICKS }, (_, tick) => {
    const [p, v] = [position.value, velocity.value];
    const gust = 0.1 * Math.sin(tick);
    position.value += SAMPLE_TIME * v;
    const acceleration = (1 - p * p) * v - p + last.value(force[0]) + gust;
    // From below the floor there would be no feasible plan.
    velocity.value = Math.max(FLOOR, v + SAMPLE_TIME * acceleration);
    const cold = timed(() => model.solve());
    const warm = timed(() => model.solve({ warmStart: last.warmStart }));
    last = warm.solution;
    return { cold, warm };
  });

  const mean = (of: (tick: (typeof ticks)[number]) => number) =>
    ticks.reduce((total, tick) => total + of(tick), 0) / TICKS;
  const agreeing = ticks.filter(
    ({ cold: { solution: cold }, warm: { solution: warm } }) =>
      cold.status === 'optimal' &&
      warm.status === 'optimal' &&
      Math.abs(cold.objective - warm.objective) <= 1e-5 * (1 + cold.objective),
  );
  const cold = mean((tick) => tick.cold.milliseconds);
  const warm = mean((tick) => tick.warm.milliseconds);
  return [
    variables,
    `${agreeing.length} of ${TICKS}`,
    mean((tick) => tick.cold.solution.iterations),
    mean((tick) => tick.warm.solution.iterations),
    cold,
    warm,
    warm / cold,
  ];
}

// Once unreported, so that the compiler has seen both kinds of solve.
closedLoop(150);
printTable(
  'Model-predictive control: the mean for a tick',
  [
    'Variables',
    'Both optimal, and equal',
    'Cold iterations',
    'Warm iterations',
    'Cold (ms)',
    'Warm (ms)',
    'Warm over cold',
  ],
  [150, 600].map(closedLoop),
);
