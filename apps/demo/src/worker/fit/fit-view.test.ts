import { Model } from '@superbasic/model';
import { expect, test } from 'vitest';
import { curves } from '../../gallery/curves.js';
import { runJob } from '../run-job.js';
import { TextModels } from '../text-models.js';

const data = 't,y,s\n0,1,2\n1,3,2\n2,2,2\n3,6,2';
const run = (text: string, table = data, hasAxes = false) =>
  runJob(
    { source: { kind: 'text', text, data: table, hasAxes }, options: 'Begin\nEnd' },
    new TextModels(),
    () => false,
  );
const near = (values: number[], digits = 5) => values.map((v) => expect.closeTo(v, digits));

test.each([
  '(a + b * t[i] - y[i])^2',
  '(y[i] - a - b * t[i]) ** 2',
  'square(y[ i ] - (a + b * t[i]))',
  '((a + b * t[i] - y[i]) / s[i])^2',
])('%s gives the line and the errors of the textbook', async (term) => {
  const { fit } = await run(`var a, b\nminimize sum(i in 0..length(t) - 1: # all\n ${term})`);
  expect(fit?.labels).toEqual(['t', 'y']);
  expect(fit?.residuals.map(([, r]) => r)).toEqual(near([0.1, 0.7, -1.7, 0.9]));
  for (const [t, height] of fit?.curve ?? []) expect(height).toBeCloseTo(0.9 + 1.4 * t, 5);
  // The residual variance is 2.1, the mean of t is 1.5, and Sxx is 5.
  const variances = [2.1 * (1 / 4 + 1.5 ** 2 / 5), 2.1 / 5];
  expect([...(fit?.errors ?? [])]).toEqual(near(variances.map(Math.sqrt)));
});

test('an active constraint counts in the errors', async () => {
  const { fit } = await run(
    'var a, b\nminimize sum(i in 0..3: (a + b * t[i] - y[i])^2)\na <= b - 1',
  );
  // This leaves y + 1 = b (t + 1), a line through the origin.
  const variance = (78 - 47 ** 2 / 30) / 3 / 30;
  expect([...(fit?.errors ?? [])]).toEqual(near([variance, variance].map(Math.sqrt)));
});

test.each([
  'sum(i in 0..3: (a * t[i] - y[i])^2) + a^2',
  'sum(i in 0..3: (a * t[i] - y[i])^4)',
  'sum(i in 0..3: (a * t[i] * -y[i])^2)',
  'sum(i in 0..3: (a - z[i])^2)',
  'sum(i in 0..3, j in 0..1: (a * t[j] - y[i])^2)',
])('%s is not taken for a fit', async (objective) => {
  expect((await run(`var a, z[4]\nminimize ${objective}`)).fit).toBeUndefined();
});

test('absolute values are solved exactly, and have no standard errors', async () => {
  const text = 'var a, b\nminimize sum(i in 0..4: abs(a + b * t[i] - y[i]))';
  const { status, variables, rows, fit } = await run(text, 't,y\n0,1\n1,3\n2,50\n3,7\n4,9');
  expect([status, rows.count, fit?.count, fit?.errors]).toEqual(['optimal', 0, 5, undefined]);
  expect([...variables.values]).toEqual(near([1, 2], 9));
});

test.each<[keyof typeof curves, (x: number) => number]>([
  ['Decay', (x) => 5 + 300 * Math.exp(-(x - 2000) / 7)],
  ['Line', (x) => 3 * x - 5000],
  ['Parabola', (x) => (x - 2010) ** 2],
  ['S-curve', (x) => 40 / (1 + Math.exp((2012 - x) / 3))],
  ['Peak', (x) => 1 + 9 * Math.exp(-((x - 2018) ** 2) / 20)],
])('the curve %s finds its own kind in data', async (name, exact) => {
  const lines = Array.from({ length: 30 }, (_, k) => `${2000 + k},${exact(2000 + k)}`);
  const { fit } = await run(curves[name], `year,count\n${lines.join('\n')}`, true);
  expect(fit?.labels).toEqual(['year', 'count']);
  for (const [x, height] of fit?.curve ?? []) expect(height).toBeCloseTo(exact(x), 2);
});

test('a nonlinear fit takes the steps of Model.solve, and logs its end', async () => {
  const text = 'var a start 1\nvar b\nminimize sum(i in 0..3: (a * exp(b * t[i]) - y[i])^2)';
  const own = new Model(text, { where: { t: [0, 1, 2, 3], y: [1, 3, 2, 6] } }).solve();
  const { variables, iterations, history, printFile } = await run(text);
  expect([iterations, ...variables.values]).toEqual([own.iterations, ...own.x]);
  expect(history.samples.at(-1)?.iteration).toBe(iterations);
  expect(history.samples.length).toBeGreaterThan(2);
  expect(printFile.excerpt).toContain('optimality conditions satisfied');
});

test('a bad cell is named, and an unknown name brings the list of columns', async () => {
  await expect(run(curves.Line, 'a,b,c\n1,2,3\n2,n/a,4\n3,4,5', true)).rejects.toThrow(
    'Data: row 3, column 2',
  );
  await expect(run('var a\nminimize sum(why)')).rejects.toThrow('The data has t, y, s.');
});
