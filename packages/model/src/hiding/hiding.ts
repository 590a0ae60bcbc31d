import type { Graph, Node } from '../graph/graph.js';
import { NONE } from '../graph/split.js';
import { HiddenModel, type ModelData } from './hidden-model.js';
import { convexKinks, hasKinks, hideKinks } from './kinks.js';
import { Reformulation } from './reformulation.js';
import { hideSums, sharedSums } from './shared-sums.js';

/** Decides what to hide in one objective and set of rows, and keeps the result while it fits the data. */
export class Hiding {
  private readonly sums: Node[][];
  private readonly hasKinks: boolean;
  private kinks: readonly Node[] = [];
  private model: HiddenModel | undefined = undefined;

  constructor(
    private readonly graph: Graph,
    private readonly variables: number,
    private readonly objective: Node,
    private readonly rows: readonly Node[],
  ) {
    this.sums = sharedSums(graph, variables, objective, rows);
    this.hasKinks = hasKinks(graph);
  }

  /** Nothing if the model is best solved as it is written. */
  modelFor(data: ModelData): HiddenModel | undefined {
    const { graph, objective, rows, sums, kinks: before } = this;
    const kinks = this.hasKinks
      ? convexKinks(graph, { ...data, objective, rows }, data.parameters)
      : [];
    if (sums.length + kinks.length === 0) return undefined;
    const isSame = kinks.length === before.length && kinks.every((kink, k) => kink === before[k]);
    if (this.model && isSame) return this.model;
    const reformulation = new Reformulation(graph, this.variables);
    hideKinks(reformulation, kinks, objective === NONE ? rows : [objective, ...rows]);
    hideSums(reformulation, sums);
    this.kinks = kinks;
    this.model = new HiddenModel(reformulation, objective, rows);
    return this.model;
  }
}
