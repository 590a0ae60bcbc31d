// The little of Fortran's input and output that the example needs.
import { readFileSync } from 'node:fs';

/** READ (unit, *): each call starts on a new line, takes `count` items and drops the rest of it. */
export function listDirected(file) {
  const lines = readFileSync(file, 'utf8').split(/\r\n?|\n/);
  let next = 0;
  const items = (count) => {
    const found = [];
    do {
      if (next === lines.length) throw new Error(`${file}: the data end too soon`);
      found.push(...(lines[next++].match(/'[^']*'|[^\s,]+/g) ?? []));
    } while (found.length < count);
    return found.slice(0, count);
  };
  const number = (item) => {
    const value = Number(item.replace(/d/i, 'e'));
    if (Number.isNaN(value)) throw new Error(`${file}:${next}: "${item}" is not a number`);
    return value;
  };
  return {
    skip: () => items(0),
    numbers: (count) => items(count).map(number),
    strings: (count) => items(count).map((item) => item.replaceAll("'", '')),
  };
}

/** The edit descriptors Iw, Fw.d and 1P,Ew.d. */
export const I = (value, width) => String(value).padStart(width);
export const F = (value, width, decimals) => value.toFixed(decimals).padStart(width);
export function E(value, width, decimals) {
  const [digits, power] = value.toExponential(decimals).split('e');
  return `${digits}E${power[0]}${power.slice(1).padStart(2, '0')}`.padStart(width);
}
