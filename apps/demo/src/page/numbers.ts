/** A number to a few figures, without trailing zeros. A missing one is a dash. */
export function figures(value: number, digits = 7): string {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  return size === 0 || (size >= 1e-4 && size < 1e9) ? String(rounded) : rounded.toExponential();
}

export const grouped = (count: number): string =>
  Number.isNaN(count) ? '–' : count.toLocaleString('en');

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

export function duration(milliseconds: number): string {
  if (milliseconds < 1) return 'under 1 ms';
  return milliseconds < 995
    ? `${figures(milliseconds, 2)} ms`
    : `${figures(milliseconds / 1000, 2)} s`;
}
