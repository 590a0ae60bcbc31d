/*
 * Numbers that no NAG document at hand confirms. Each mapping is here once, so that it is cheap to
 * correct. The keywords' unconfirmed defaults are in the table of keywords.
 */

/** The IFAIL values of each routine, other than those that follow from INFO. */
export const IFAIL = {
  notInitialised: 1,
  badArgument: 2,
  badOption: 2,
  e04vjf: { undefined: 3, stopped: 4, tooShort: 5, noStructure: 6 },
  x04acf: { badMode: 1, byMode: [2, 3, 4] },
  x04adf: { notClosed: 1 },
} as const;

/** E04VHF's IFAIL for an INFO, where that is not the one for its EXIT. */
const IFAIL_BY_INFO: Readonly<Record<number, number>> = { 3: 3 };
const IFAIL_BY_EXIT: Readonly<Record<number, number>> = {
  0: 0,
  10: 4,
  20: 5,
  30: 6,
  40: 7,
  50: 8,
  60: 9,
  70: 10,
  90: 2,
};

export const ifailOf = (info: number): number =>
  IFAIL_BY_INFO[info] ?? IFAIL_BY_EXIT[info - (info % 10)];

/** What G holds before USRFUN sets it, and what a get returns for a default that is not known. */
export const UNSET = -11111;

/** FMUL(OBJROW) when minimising. */
export const OBJECTIVE_MULTIPLIER = -1;

/** The first error and advisory units. */
export const STANDARD_OUTPUT = 6;

export const SOFT_FAILURE = 'NAG soft failure - control returned';
