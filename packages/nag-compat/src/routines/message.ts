import { inKeywords } from '../options/keywords.js';

/**
 * One of the solver's messages as E04VHF's caller would say it. `declined` means that the solver's
 * NaN stood for a STATUS of -1, and was never in F.
 */
export function inNagTerms(message: string, declined: boolean): string {
  const text = inKeywords(message)
    .replace('The warm start goes on from here.', 'To go on from here, call E04VHF with START = 2.')
    .replace('Stopped on request', 'USRFUN set STATUS to -2 or less');
  return declined
    ? text.replace(/^(Undefined [^:]*): .*?, at /, '$1: USRFUN set STATUS = -1, at ')
    : text;
}
