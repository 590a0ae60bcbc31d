import { Model } from '@superbasic/model';
import type { Plant } from './plants.js';

/** A plate's corners, from its first hinge to its second. */
const PLATE = [
  [0, 0],
  [0.5, 0.4],
  [0.4, -0.3],
  [1, 0],
];

/**
 * A chain of hinged plates, whose far end follows a cursor while the rest moves as little as it can.
 * Each plate has all six of its distances fixed, of which one is redundant.
 */
export function sketch(plates: number): Plant {
  const drawn = [[0, 0]];
  for (let k = 0; k < plates; k++) {
    const [x, y] = drawn[3 * k];
    const [cos, sin] = [Math.cos(0.8), Math.sin(k % 2 ? -0.8 : 0.8)];
    for (const [u, v] of PLATE.slice(1)) drawn.push([x + cos * u - sin * v, y + sin * u + cos * v]);
  }
  const last = drawn.length - 1;
  const model = new Model();
  const cursor = model.parameters('cursor', drawn[last]);
  const [xs, ys] = ['x', 'y'].map((name, axis) => {
    const start = drawn.map((point) => point[axis]);
    const now = model.variables(name, drawn.length, {
      start,
      lower: (k) => (k === 0 ? 0 : -Infinity),
      upper: (k) => (k === 0 ? 0 : Infinity),
    });
    return { now, before: model.parameters(`${name}0`, start) };
  });
  for (let first = 0; first < last; first += 3) {
    for (let a = first; a < first + 4; a++) {
      for (let b = a + 1; b < first + 4; b++) {
        const length = Math.hypot(drawn[a][0] - drawn[b][0], drawn[a][1] - drawn[b][1]);
        model.constraint('(x[a] - x[b])^2 + (y[a] - y[b])^2 == length^2', {
          where: { a, b, length },
        });
      }
    }
  }
  const moves = drawn.map((_, k) =>
    model.expression('((x[k] - x0[k])^2 + (y[k] - y0[k])^2) / 100', { where: { k } }),
  );
  const miss = '(x[last] - cursor[0])^2 + (y[last] - cursor[1])^2';
  model.minimize(model.sum(moves).plus(model.expression(miss, { where: { last } })));
  return {
    model,
    advance(shown, frame) {
      cursor[0].value = drawn[last][0] - 2 + 2 * Math.cos(frame / 40);
      cursor[1].value = drawn[last][1] + 3 * Math.sin(frame / 40);
      for (const { now, before } of [xs, ys])
        for (let k = 0; k <= last; k++) before[k].value = shown.value(now[k]);
    },
  };
}
