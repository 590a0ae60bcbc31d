import type { Solution } from '@superbasic/model';
import { type Cell, printTable } from '../measure.js';
import { chase, oscillator, type Plant } from '../problems/plants.js';

const TICKS = 50;

function timed(solve: () => Solution) {
  const began = performance.now();
  const solution = solve();
  return { solution, milliseconds: performance.now() - began };
}

/** At each tick the plant moves on, and the problem is solved both ways. */
function closedLoop({ model, advance }: Plant): Cell[] {
  let last = model.solve();
  const ticks = Array.from({ length: TICKS }, (_, tick) => {
    advance(last, tick);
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
      warm.objective - cold.objective <= 1e-5 * (1 + cold.objective),
  );
  const cold = mean((tick) => tick.cold.milliseconds);
  const warm = mean((tick) => tick.warm.milliseconds);
  return [
    last.x.length,
    `${agreeing.length} of ${TICKS}`,
    mean((tick) => tick.cold.solution.iterations),
    mean((tick) => tick.warm.solution.iterations),
    cold,
    warm,
    warm / cold,
  ];
}

// Once unreported, so that the compiler has seen both kinds of solve.
closedLoop(chase(150));
printTable(
  'Model-predictive control: the mean for a tick',
  [
    'Plant',
    'Variables',
    'Both optimal, warm no worse',
    'Cold iterations',
    'Warm iterations',
    'Cold (ms)',
    'Warm (ms)',
    'Warm over cold',
  ],
  Object.entries({ Vehicle: chase, Oscillator: oscillator }).flatMap(([name, plant]) =>
    [150, 600].map((variables) => [name, ...closedLoop(plant(variables))]),
  ),
);
