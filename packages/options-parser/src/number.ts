/** After a decimal point, Fortran lets a signed exponent go without its letter: 1.0-4. */
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+)|(?<=\.\d*)([+-]\d+))?$/i;

/** The value of a number in Fortran's I, F, E or D form, or undefined if it is not one. */
export function parseNumber(text: string): number | undefined {
  const parts = NUMBER.exec(text);
  return parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : undefined;
}
