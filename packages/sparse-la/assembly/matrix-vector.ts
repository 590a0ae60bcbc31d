// Both products take four columns at a time, so that the vector is read once for the four.

import { bytes, multiplyAdd, sumLanes } from './memory';
import { axpy, dot } from './vector';

export function addProduct(
  rows: i32,
  columns: i32,
  alpha: f64,
  a: i32,
  stride: i32,
  x: i32,
  y: i32,
): void {
  const step = bytes(stride);
  for (; columns >= 4; columns -= 4, a += 4 * stride, x += 4) {
    const x0 = f64x2.splat(alpha * f64.load(bytes(x)));
    const x1 = f64x2.splat(alpha * f64.load(bytes(x), 8));
    const x2 = f64x2.splat(alpha * f64.load(bytes(x), 16));
    const x3 = f64x2.splat(alpha * f64.load(bytes(x), 24));
    let p = bytes(a);
    let q = bytes(y);
    for (let left = rows; left >= 2; left -= 2, p += 16, q += 16) {
      let sum = multiplyAdd(v128.load(q), x0, v128.load(p));
      sum = multiplyAdd(sum, x1, v128.load(p + step));
      sum = multiplyAdd(sum, x2, v128.load(p + 2 * step));
      v128.store(q, multiplyAdd(sum, x3, v128.load(p + 3 * step)));
    }
    if (rows & 1) {
      let sum = multiplyAdd(v128.load64_zero(q), x0, v128.load64_zero(p));
      sum = multiplyAdd(sum, x1, v128.load64_zero(p + step));
      sum = multiplyAdd(sum, x2, v128.load64_zero(p + 2 * step));
      v128.store64_lane(q, multiplyAdd(sum, x3, v128.load64_zero(p + 3 * step)), 0);
    }
  }
  for (let j = 0; j < columns; j++) axpy(rows, alpha * f64.load(bytes(x + j)), a + j * stride, y);
}

export function addTransposedProduct(
  rows: i32,
  columns: i32,
  alpha: f64,
  a: i32,
  stride: i32,
  x: i32,
  y: i32,
): void {
  const step = bytes(stride);
  for (; columns >= 4; columns -= 4, a += 4 * stride, y += 4) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let p = bytes(a);
    let q = bytes(x);
    for (let left = rows; left >= 2; left -= 2, p += 16, q += 16) {
      const pair = v128.load(q);
      s0 = multiplyAdd(s0, pair, v128.load(p));
      s1 = multiplyAdd(s1, pair, v128.load(p + step));
      s2 = multiplyAdd(s2, pair, v128.load(p + 2 * step));
      s3 = multiplyAdd(s3, pair, v128.load(p + 3 * step));
    }
    if (rows & 1) {
      const last = v128.load64_zero(q);
      s0 = multiplyAdd(s0, last, v128.load64_zero(p));
      s1 = multiplyAdd(s1, last, v128.load64_zero(p + step));
      s2 = multiplyAdd(s2, last, v128.load64_zero(p + 2 * step));
      s3 = multiplyAdd(s3, last, v128.load64_zero(p + 3 * step));
    }
    increase(y, alpha * sumLanes(s0));
    increase(y + 1, alpha * sumLanes(s1));
    increase(y + 2, alpha * sumLanes(s2));
    increase(y + 3, alpha * sumLanes(s3));
  }
  for (let j = 0; j < columns; j++) increase(y + j, alpha * dot(rows, a + j * stride, x));
}

function increase(offset: i32, amount: f64): void {
  f64.store(bytes(offset), f64.load(bytes(offset)) + amount);
}
