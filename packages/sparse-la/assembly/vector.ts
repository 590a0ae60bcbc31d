import { bytes, multiplyAdd, sumLanes } from './memory';

export function dot(n: i32, x: i32, y: i32): f64 {
  let p = bytes(x);
  let q = bytes(y);
  // Four sums, so that no addition waits for the one before.
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (; n >= 8; n -= 8, p += 64, q += 64) {
    s0 = multiplyAdd(s0, v128.load(p), v128.load(q));
    s1 = multiplyAdd(s1, v128.load(p, 16), v128.load(q, 16));
    s2 = multiplyAdd(s2, v128.load(p, 32), v128.load(q, 32));
    s3 = multiplyAdd(s3, v128.load(p, 48), v128.load(q, 48));
  }
  let sum = sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; n > 0; n--, p += 8, q += 8) sum += f64.load(p) * f64.load(q);
  return sum;
}

export function axpy(n: i32, alpha: f64, x: i32, y: i32): void {
  let p = bytes(x);
  let q = bytes(y);
  const factor = f64x2.splat(alpha);
  for (; n >= 8; n -= 8, p += 64, q += 64) {
    v128.store(q, multiplyAdd(v128.load(q), factor, v128.load(p)));
    v128.store(q, multiplyAdd(v128.load(q, 16), factor, v128.load(p, 16)), 16);
    v128.store(q, multiplyAdd(v128.load(q, 32), factor, v128.load(p, 32)), 32);
    v128.store(q, multiplyAdd(v128.load(q, 48), factor, v128.load(p, 48)), 48);
  }
  for (; n > 0; n--, p += 8, q += 8) f64.store(q, f64.load(q) + alpha * f64.load(p));
}

export function scale(n: i32, alpha: f64, x: i32, y: i32): void {
  let p = bytes(x);
  let q = bytes(y);
  const factor = f64x2.splat(alpha);
  for (; n >= 8; n -= 8, p += 64, q += 64) {
    v128.store(q, f64x2.mul(factor, v128.load(p)));
    v128.store(q, f64x2.mul(factor, v128.load(p, 16)), 16);
    v128.store(q, f64x2.mul(factor, v128.load(p, 32)), 32);
    v128.store(q, f64x2.mul(factor, v128.load(p, 48)), 48);
  }
  for (; n > 0; n--, p += 8, q += 8) f64.store(q, alpha * f64.load(p));
}

export function rotate(n: i32, cosine: f64, sine: f64, x: i32, y: i32): void {
  let p = bytes(x);
  let q = bytes(y);
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (; n >= 4; n -= 4, p += 32, q += 32) {
    const x0 = v128.load(p);
    const y0 = v128.load(q);
    const x1 = v128.load(p, 16);
    const y1 = v128.load(q, 16);
    v128.store(p, f64x2.add(f64x2.mul(c, x0), f64x2.mul(s, y0)));
    v128.store(p, f64x2.add(f64x2.mul(c, x1), f64x2.mul(s, y1)), 16);
    v128.store(q, f64x2.sub(f64x2.mul(c, y0), f64x2.mul(s, x0)));
    v128.store(q, f64x2.sub(f64x2.mul(c, y1), f64x2.mul(s, x1)), 16);
  }
  for (; n > 0; n--, p += 8, q += 8) {
    const first = f64.load(p);
    const second = f64.load(q);
    f64.store(p, cosine * first + sine * second);
    f64.store(q, cosine * second - sine * first);
  }
}

export function largestMagnitude(n: i32, x: i32): f64 {
  let p = bytes(x);
  let m0 = f64x2.splat(0);
  let m1 = m0;
  for (; n >= 8; n -= 8, p += 64) {
    m0 = f64x2.pmax(m0, f64x2.abs(v128.load(p)));
    m1 = f64x2.pmax(m1, f64x2.abs(v128.load(p, 16)));
    m0 = f64x2.pmax(m0, f64x2.abs(v128.load(p, 32)));
    m1 = f64x2.pmax(m1, f64x2.abs(v128.load(p, 48)));
  }
  for (; n > 0; n--, p += 8) m0 = f64x2.pmax(m0, f64x2.abs(v128.load64_splat(p)));
  m0 = f64x2.pmax(m0, m1);
  return max(f64x2.extract_lane(m0, 0), f64x2.extract_lane(m0, 1));
}
