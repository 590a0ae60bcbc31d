/** A queue that cannot be used. Its message is all that the user needs, and holds no password. */
export class QueueError extends Error {
  override readonly name = 'QueueError';
}
