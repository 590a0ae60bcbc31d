import { type Cell, printTable } from '../measure.js';
import { chase, oscillator, type Plant } from '../problems/plants.js';
import { sketch } from '../problems/sketch.js';

/** The first are not counted, as the compiler is still at work. */
const UNCOUNTED = 200;
const FRAMES = 1000;

/** Each frame is solved from the one before. */
function frames({ model, advance }: Plant): Cell[] {
  let last = model.solve();
  let optimal = 0;
  const times: number[] = [];
  for (let frame = 0; frame < UNCOUNTED + FRAMES; frame++) {
    advance(last, frame);
    const began = performance.now();
    last = model.solve({ warmStart: last.warmStart });
    if (frame < UNCOUNTED) continue;
    times.push(performance.now() - began);
    if (last.status === 'optimal') optimal++;
  }
  times.sort((a, b) => a - b);
  const [median, slow] = [0.5, 0.99].map((share) => times[Math.ceil(share * FRAMES) - 1]);
  return [last.x.length, optimal, median, slow, slow / median];
}

printTable(
  `A solve on each of ${FRAMES} frames`,
  ['Problem', 'Variables', 'Optimal', 'Median (ms)', '99th percentile (ms)', 'Ratio'],
  [
    ['Dragged sketch', ...frames(sketch(20))],
    ['Vehicle', ...frames(chase(150))],
    ['Vehicle', ...frames(chase(600))],
    ['Oscillator', ...frames(oscillator(150))],
  ],
);
