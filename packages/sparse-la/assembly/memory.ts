/** The bytes in a number of doubles, and so the address of an offset. */
export function bytes(doubles: i32): usize {
  return (doubles as usize) << 3;
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a b, in both lanes. */
export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}
