import { expect, test } from 'vitest';
import { skeletonOf, slidersIn } from './sliders.js';

const text = (value: string) => `var x\nparam größe = ${value}  # slider -2..1.5\nminimize x`;

test('a slider knows its range, and where its value is written', () => {
  const [slider] = slidersIn(text('-0.25'));
  expect(slider).toMatchObject({ name: 'größe', value: -0.25, least: -2, most: 1.5 });
  expect(text('-0.25').slice(slider.from, slider.to)).toBe('-0.25');
});

test.each(['param a = 1', '# param a = 1 # slider 0..2', 'param a = 1 # slider 2..0'])(
  '"%s" has no slider',
  (line) => expect(slidersIn(line)).toEqual([]),
);

test('the skeleton changes with all but the values', () => {
  expect(skeletonOf(text('1'))).toBe(skeletonOf(text('-1e-3')));
  expect(skeletonOf(text('1'))).not.toBe(skeletonOf(`${text('1')}^2`));
});
