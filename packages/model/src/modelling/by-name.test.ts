import { describe, expect, it } from 'vitest';
import { Model } from '../index.js';

describe('a solution, by name', () => {
  const solution = new Model(`var a >= 1; var x[i in 1..2][2] >= 0
    minimize 5 * a + dot([1, 2, 3, 4], x)
    need: a + x[1][0] >= 3
    each[i in 1..2]: x[i][1] >= i`).solve();

  it('gives values and multipliers', () => {
    expect([solution.values('x'), solution.values('x[2]')]).toEqual([
      [2, 1, 0, 2],
      [0, 2],
    ]);
    expect([solution.value('need'), ...solution.values('each')]).toEqual([3, 1, 2]);
    expect(['need', 'each[2]', 'a', 'x[2][0]'].map(solution.multiplier)).toEqual([1, 4, 4, 3]);
  });

  it('gives plain data that keeps the indices', () => {
    expect(JSON.stringify(solution.valuesByName())).toBe('{"a":1,"x":{"1":[2,1],"2":[0,2]}}');
  });

  it('has a summary', () => {
    const lines = solution.summary().split('\n');
    expect(lines.slice(0, 2)).toEqual([solution.message, 'Objective: 17']);
    expect(lines).toContain('x[1][0]       2');
    expect(lines).toContain('each[2]         2           4');
    expect(new Model('var x[25]').solve().summary()).toMatch(/x\[19\] .*\n\.\.\. and 5 more$/);
  });

  it('refuses a name that does not say what is meant', () => {
    expect(() => solution.multiplier('nede')).toThrow('the name "nede" is unknown');
    expect(() => solution.multiplier('each')).toThrow('needs an index, as in "each[1]"');
    expect(() => solution.multiplier('2 * a')).toThrow('"2 * a" is not a constraint or a variable');
    const model = new Model('var x; c: x >= 0');
    model.constraint('x <= 1', { name: 'c' });
    expect(() => model.solve().multiplier('c')).toThrow('"c" names 2 constraints');
  });
});

describe('another start', () => {
  const model = new Model(`var length, x[i in 1..2] start 2
    minimize (length^2 - 1)^2 + sum(i in 1..2: (x[i]^2 - 1)^2)`);

  it.each([
    [{ length: -2 }, [-1, 1, 1]],
    [{ x: -2 }, [1, -1, -1]],
    [{ x: [-2, 2] }, [1, -1, 1]],
    [{ x: { 2: -2 } }, [1, 1, -1]],
    [
      [-2, 2, -2],
      [-1, 1, -1],
    ],
    [undefined, [1, 1, 1]],
  ])('%j leads to its own minimum', (start, signs) => {
    const solution = model.solve({ start });
    expect([...solution.x].map(Math.round)).toEqual(signs);
    expect(model.solve({ start: solution.valuesByName() }).objective).toBeCloseTo(0, 9);
  });

  it.each([
    [{ y: 1 }, 'options.start.y is not a variable of this model'],
    [{ x: { 0: 1 } }, 'options.start.x[0] is not a variable'],
    [{ x: [1] }, 'options.start.x has length 1, but there are 2 entries'],
    [{ x: [1, Number.NaN] }, 'options.start.x[1] is NaN'],
    [{ length: [1] }, 'options.start.length is an array, not a finite number'],
    [[1], 'options.start has length 1, but must have length 3'],
  ])('%j is refused', (start, message) => expect(() => model.solve({ start })).toThrow(message));

  it('cannot go with a warm start', () => {
    const { warmStart } = model.solve();
    expect(() => model.solve({ start: {}, warmStart })).toThrow('cannot go with options.warmStart');
  });
});
