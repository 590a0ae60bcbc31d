/** A worker on a queue may serve this many runs by turns without building their models again. */
const KEPT = 8;

/** Something for each of the batches that were last in use. */
export class Recent<Value> {
  private readonly byId = new Map<string, Value>();

  get(id: string): Value | undefined {
    return this.byId.get(id);
  }

  keep(id: string, value: Value): void {
    const { byId } = this;
    byId.delete(id);
    byId.set(id, value);
    const [oldest] = byId.keys();
    if (byId.size > KEPT) byId.delete(oldest);
  }
}
