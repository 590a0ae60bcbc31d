import { expect, test } from 'vitest';
import { scenes } from '../gallery/scenes.js';
import { Entry, type Job } from '../protocol.js';
import { slidersIn } from '../sliders.js';
import { linearFile, quadraticFile } from '../testing/files.js';
import { runJob } from './run-job.js';
import { TextModels } from './text-models.js';

const options = 'Begin\nEnd';
const textOf = (id: string) => scenes.find((scene) => scene.id === id)?.text ?? '';
const run = (job: Omit<Job, 'options'> & Partial<Job>, models = new TextModels()) =>
  runJob({ options, ...job }, models, () => false);
const typed = (text: string) => ({ source: { kind: 'text', text } as const });

test.each(scenes.filter(({ input }) => input === 'text'))(
  '$label has an answer at both ends of every slider',
  async ({ text }) => {
    const models = new TextModels();
    for (const { least, most, from, to } of slidersIn(text)) {
      for (const value of [least, most]) {
        const moved = text.slice(0, from) + value + text.slice(to);
        const warm = await run({ ...typed(moved), warm: true }, models);
        const cold = await run(typed(moved));
        expect(['optimal', 'infeasible']).toContain(cold.status);
        expect(warm.status).toBe(cold.status);
        if (cold.status === 'optimal') expect(warm.objective).toBeCloseTo(cold.objective, 2);
      }
    }
  },
);

test('with no lantern and level hooks, the chain is a catenary', async () => {
  const text = textOf('chain').replace(/(hook|lantern) = \S+/g, '$1 = 0');
  const { variables } = await run(typed(text));
  // A span of 1 and a length of 1.6 need 2 a sinh(1 / 2a) = 1.6.
  let a = 0.3;
  for (let k = 0; k < 100; k++) a = 0.5 / Math.asinh(0.8 / a);
  const lowest = variables.values[variables.names.indexOf('y[100]')];
  expect(lowest).toBeCloseTo(a - a * Math.cosh(0.5 / a), 3);
});

test('the landscape holds the objective and the rows, linear parts included', async () => {
  const text = 'var x >= -2, <= 2; var y >= 0, <= 1\nmaximize 3 + x - y^2\nx + y <= 1; x^2 + y = 1';
  const { plane } = await run(typed(text));
  if (!plane) throw new Error('There is no plane');
  const { frame, extent, size, merit, excess, equalities } = plane.landscape;
  expect(frame.flat()).toEqual([-2, 2, 0, 1]);
  for (const cell of [0, 777, 9000, size * size - 1]) {
    const [x, y] = [cell % size, Math.floor(cell / size)].map(
      (k, j) => extent[j][0] + ((k + 0.5) / size) * (extent[j][1] - extent[j][0]),
    );
    expect(merit[cell]).toBeCloseTo(3 + x - y * y, 12);
    expect(excess[cell]).toBeCloseTo(Math.max(x + y - 1, Math.abs(x) - 2, -y, y - 1), 12);
    expect(equalities[0][cell]).toBeCloseTo(x * x + y - 1, 12);
  }
});

test('a sweep gives the optimum along a slider, where there is one', async () => {
  const text = 'param p = 1 # slider 0..4\nvar x <= 3\nminimize x^2\nx >= p';
  const { sweep, objective } = await run({ ...typed(text), sweep: 'p' });
  expect(objective).toBeCloseTo(1, 6);
  expect(sweep?.optima.at(-1)?.[0]).toBe(3);
  for (const [p, optimum] of sweep?.optima ?? []) expect(optimum).toBeCloseTo(p * p, 5);
});

test("NAG's example reaches its known optimum, and its log gives every iteration", async () => {
  const { objective, history, iterations, rows } = await run({ source: { kind: 'nag' } });
  expect(objective).toBeCloseTo(5126.4981096, 4);
  expect(rows.multipliers[0]).toBeCloseTo(-4.38698, 4);
  expect(history.samples.map(({ iteration }) => iteration)).toEqual([
    ...Array(iterations + 1).keys(),
  ]);
  expect(history.samples.at(-1)?.optimality).toBeLessThan(1e-5);
});

test.each([
  ['small.mps', linearFile(), 5],
  ['small.qps', quadraticFile, 6.75],
])('%s is solved, with its pattern and its log', async (name, text, optimum) => {
  const outcome = await run({ source: { kind: 'files', files: [new File([text], name)] } });
  expect(outcome.objective).toBeCloseTo(optimum, 6);
  expect([...outcome.sparsity.blocks]).toEqual(Array(3).fill(Entry.linear));
  expect(await outcome.printFile.whole.text()).toContain('optimality conditions satisfied');
});

test('a long print file is whole in the download, and cut for the page', async () => {
  const { printFile } = await run(typed('var x[3000] >= 1\nminimize sum(x)'));
  expect(await printFile.whole.text()).toContain('x[1500]');
  expect(printFile.excerpt).not.toContain('x[1500]');
  expect(printFile.excerpt).toContain('x[2999]');
});

test('a value that is small in its own units is not shown as 0', async () => {
  const { variables } = await run(
    typed('var c >= 2e-15, start 5e-15\nvar r >= 1000\nminimize 1e15 * c + r'),
  );
  expect(variables.values[0]).toBeGreaterThan(1e-15);
});

test('an option that turns the sense is obeyed at a kink', async () => {
  const text = 'var x >= -1, <= 3, start 1\nminimize abs(x)';
  expect((await run({ ...typed(text), options: 'Begin\nMaximize\nEnd' })).objective).toBe(3);
});
