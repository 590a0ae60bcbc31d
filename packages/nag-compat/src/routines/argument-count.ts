import { InputError } from '@superbasic/sparse-la';

interface Signature {
  readonly counts: readonly number[];
  /** The scalars in Fortran's list that are only outputs. */
  readonly outputs?: readonly string[];
}

const SIGNATURES = {
  E04VGF: { counts: [7] },
  E04VHF: { counts: [41], outputs: ['NINF', 'SINF'] },
  E04VJF: { counts: [23], outputs: ['NEA', 'NEG'] },
  E04VKF: { counts: [5] },
  E04VLF: { counts: [5] },
  E04VMF: { counts: [6] },
  E04VNF: { counts: [6] },
  E04VRF: { counts: [5], outputs: ['IVALUE'] },
  E04VSF: { counts: [5], outputs: ['RVALUE'] },
  X04AAF: { counts: [1, 2] },
  X04ABF: { counts: [1, 2] },
  X04ACF: { counts: [4] },
  X04ADF: { counts: [2] },
  X04BAF: { counts: [2] },
} satisfies Record<string, Signature>;

/** With a wrong count the arguments are out of place, and any other message would mislead. */
export function checkCount(routine: keyof typeof SIGNATURES, count: number): void {
  const { counts, outputs }: Signature = SIGNATURES[routine];
  if (counts.includes(count)) return;
  const advice = outputs
    ? `Give Fortran's list, but leave out ${outputs.join(' and ')}, which the result holds`
    : "Give Fortran's list, with nothing added or left out";
  const given = `${count} argument${count === 1 ? '' : 's'}`;
  throw new InputError(routine, `has ${given}, but takes ${counts.join(' or ')}. ${advice}`);
}
