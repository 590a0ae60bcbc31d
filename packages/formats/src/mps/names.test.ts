import { expect, it } from 'vitest';
import { Names } from './names.js';

it('finds each name as it grows, in any order, and no other', () => {
  const names = new Names();
  const count = 5000;
  for (let k = 0; k < count; k++) {
    expect(names.has(`r${k}`)).toBe(false);
    names.add(`r${k}`, k - 2);
  }
  for (const stride of [1, 0, 1237]) {
    const places = Array.from({ length: count }, (_, k) => (k * stride) % count);
    expect(places.map((k) => names.get(`r${k}`))).toEqual(places.map((k) => k - 2));
  }
  expect(['', 'r', `r${count}`].filter((name) => names.has(name))).toEqual([]);
});
