const NUMBER = /(?<![\w.])-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/;
const STATUS =
  /\b(?:optimal|stationary|infeasible|unbounded|stopped|[a-z-]+-(?:limit|derivatives|lines))\b/;
const ITEM = new RegExp(`${NUMBER.source}|${STATUS.source}`, 'g');

/** A claimed number is right to the digits that it shows, and a whole one to three decimals. */
function agrees(claim: string, printed: string): boolean {
  const decimals = claim.match(/\.(\d+)/)?.[1].length ?? 3;
  return claim === printed || Math.abs(Number(claim) - Number(printed)) <= 0.51 * 10 ** -decimals;
}

/**
 * A comment after `console.log` claims what is printed. Its numbers and statuses must be in the
 * output, in order. Returns the first that is not.
 */
export function falseClaim(code: string, output: string): string | undefined {
  const comments = [...code.matchAll(/console\.log\(.*\/\/(.*)/g)].map(([, comment]) => comment);
  const printed = output.replace(/Array\(\d+\)/g, '').match(ITEM) ?? [];
  let next = 0;
  return comments
    .join(' ')
    .match(ITEM)
    ?.find((claim) => {
      next = 1 + printed.findIndex((item, place) => place >= next && agrees(claim, item));
      return next === 0;
    });
}
