// Draws Dolan and Moré's performance profiles from the scorer's --save files, a panel for each:
//   node apps/bench/dist/profile.js cute-small.jsonl cute-large.jsonl engineering.jsonl \
//     netlib.jsonl > docs/public/profile.svg
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

const PEERS = { ipopt: 'Ipopt', slsqp: 'SLSQP', highs: 'HiGHS' };
const COLOURS = { Superbasic: '#0072b2', Ipopt: '#d55e00', SLSQP: '#007a59', HiGHS: '#a8508a' };
/** The scorer adds this to every time, in seconds. */
const SHIFT = 1e-4;
const WIDEST_RATIO = 100;

type Peer = keyof typeof PEERS;
type Scored = { verdict: string; result: { seconds: number } } & {
  [Name in Peer]?: { verdict: string; seconds: number };
};

function cost(verdict = '', seconds = Infinity): number {
  return verdict === 'solved' || verdict === 'local' ? seconds + SHIFT : Infinity;
}

/** For each solver, the share of the problems that it solved within each multiple of the best time. */
function curvesOf(path: string) {
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  const problems = lines.map((line): Scored => JSON.parse(line));
  const peers = (Object.keys(PEERS) as Peer[]).filter((peer) => peer in problems[0]);
  const costs = problems.map((problem) => [
    cost(problem.verdict, problem.result.seconds),
    ...peers.map((peer) => cost(problem[peer]?.verdict, problem[peer]?.seconds)),
  ]);
  const set = basename(path, '.jsonl');
  return ['Superbasic', ...peers.map((peer) => PEERS[peer])].flatMap((solver, k) => {
    const ratios = costs.map((all) => all[k] / Math.min(...all));
    return Array.from({ length: 101 }, (_, step) => {
      const ratio = WIDEST_RATIO ** (step / 100);
      const share = ratios.filter((own) => own <= ratio).length / ratios.length;
      return { set, solver, line: k, ratio, share };
    });
  });
}

const curves = process.argv.slice(2).flatMap(curvesOf);
const sets = [...new Set(curves.map(({ set }) => set))];
const panel = ({ set }: { set: string }) => sets.indexOf(set);
const facets = {
  fx: (point: { set: string }) => panel(point) % 2,
  fy: (point: { set: string }) => Math.floor(panel(point) / 2),
};
const starts = curves.filter(({ ratio }) => ratio === 1);
const legend = { ...facets, x: WIDEST_RATIO, textAnchor: 'end' } as const;

const figure = Plot.plot({
  document: parseHTML('<html></html>').document,
  width: 720,
  height: 280 * Math.ceil(sets.length / 2),
  marginBottom: 45,
  marginLeft: 50,
  style: { background: 'white', color: 'black', fontSize: '13px' },
  x: { type: 'log', ticks: [1, 3, 10, 30, 100], label: 'Time over that of the fastest solver' },
  y: { domain: [0, 1], tickFormat: '.0%', grid: true, label: 'Problems solved' },
  fx: { axis: null },
  fy: { axis: null },
  color: { domain: Object.keys(COLOURS), range: Object.values(COLOURS) },
  marks: [
    Plot.line(curves, { ...facets, x: 'ratio', y: 'share', stroke: 'solver', strokeWidth: 2 }),
    Plot.text(starts, {
      ...legend,
      y: ({ line }) => 0.21 - 0.08 * line,
      text: 'solver',
      fill: 'solver',
    }),
    Plot.text(starts, {
      ...legend,
      filter: ({ line }) => line === 0,
      y: 0.29,
      text: 'set',
      fontWeight: 'bold',
    }),
  ],
});
figure.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
// Plot's style sheet only fits a figure into a page. A file needs a title instead.
figure.querySelector('style')?.remove();
figure.insertAdjacentHTML('afterbegin', '<title>Performance profiles</title>');
console.log(figure.outerHTML);
