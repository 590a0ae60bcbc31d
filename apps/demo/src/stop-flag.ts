/*
 * A busy worker gets no messages, and shared memory needs headers that a static host does not
 * send. But a worker can read a blob's URL without yielding, and the page can revoke that URL.
 */

export const newStopFlag = (): string => URL.createObjectURL(new Blob(['go']));

export const raise = (flag: string): void => URL.revokeObjectURL(flag);

export function isRaised(flag: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', flag, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}
