import { describe, expect, it } from 'vitest';
import { type Constraint, minimize, minimizeAsync } from './index.js';

const distance = ([x, y]: number[]) => (x - 3) ** 2 + (y - 4) ** 2;
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 4));

describe('a constraint whose value is a list', () => {
  const value = ([x, y]: number[]) => [x * x, y * y];
  const gradient = ([x, y]: number[]) => [
    [2 * x, 0],
    [0, 2 * y],
  ];

  it.each([{}, { gradient }])('makes a row of each entry, with %o', (more) => {
    const result = minimize({
      start: [0.5, 0.5],
      objective: distance,
      constraints: [
        { value: ([x, y]) => x + y, upper: 10 },
        { value, upper: [1, 4], ...more },
      ],
    });
    expect(result.status).toBe('optimal');
    expect([...result.rows]).toEqual(near([3, 1, 4]));
    expect([...result.multipliers]).toEqual(near([0, -2, -1]));
  });

  it('shares one bound, needs no objective, and is called once at each point', () => {
    let calls = 0;
    const counted = (x: number[]) => {
      calls++;
      return value(x);
    };
    const result = minimize({ start: [1, -1], constraints: [{ value: counted, equals: 9 }] });
    expect(result).toMatchObject({ status: 'optimal', evaluations: calls });
    expect([...result.x]).toEqual(near([3, -3]));
  });

  it('names the entry that cannot be met', () => {
    const result = minimize({
      start: [1, 1],
      constraints: [{ value, upper: [4, -1], name: 'size' }],
    });
    expect(result.status).toBe('infeasible');
    expect(result.culprits[0].name).toBe('size[1]');
  });

  it.each<[string, Constraint<number[]>]>([
    ['constraints[0] has 3 bounds, but returned 2 values', { value, upper: [1, 2, 3] }],
    ['from 2 to 1 at place 1', { value, lower: [0, 2], upper: 1 }],
    [
      'returned 1 values, but 2 values at the start',
      { value: ([x]) => (x === 1 ? [x, x] : [x]), upper: 0 },
    ],
    ['must return a list for each of the 2 values', { value, gradient: () => [[1, 1]], upper: 0 }],
  ])('is refused: %s', (message, constraint) => {
    expect(() => minimize({ start: [1, 1], constraints: [constraint] })).toThrow(message);
  });
});

describe('minimizeAsync', () => {
  const value = ([x, y]: number[]) => [x * x + y * y];

  it('takes the steps that minimize takes', async () => {
    const start = [0.5, 0];
    const result = await minimizeAsync({
      start,
      objective: async (x: number[]) => distance(x),
      constraints: [{ value: async (x) => value(x), upper: 1 }],
    });
    expect([...result.x]).toEqual(near([0.6, 0.8]));
    expect(result).toEqual(
      minimize({ start, objective: distance, constraints: [{ value, upper: 1 }] }),
    );
  });

  it('stops on a signal while its first call is pending', async () => {
    const controller = new AbortController();
    const constraints = [{ value: () => new Promise<number>(() => {}), upper: 1 }];
    const pending = minimizeAsync({ start: [0], constraints }, { signal: controller.signal });
    controller.abort();
    expect((await pending).status).toBe('stopped');
  });

  it('passes a rejection on', async () => {
    const objective = () => Promise.reject(new Error('offline'));
    await expect(minimizeAsync({ start: [0], objective })).rejects.toThrow('offline');
  });
});
