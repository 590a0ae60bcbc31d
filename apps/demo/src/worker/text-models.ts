import { Model, type Parameter } from '@superbasic/model';
import type { WarmStart } from '@superbasic/sqp';
import { skeletonOf, slidersIn } from '../sliders.js';

export interface TextModel {
  readonly model: Model;
  warmStart?: WarmStart;
}

/** Keeps the last model, so that moving a slider needs no new build. */
export class TextModels {
  #last: (TextModel & { readonly skeleton: string }) | undefined;

  get(text: string): TextModel {
    const skeleton = skeletonOf(text);
    if (this.#last?.skeleton !== skeleton) this.#last = { skeleton, model: new Model(text) };
    for (const { name, value } of slidersIn(text))
      parameterOf(this.#last.model, name).value = value;
    return this.#last;
  }
}

export function parameterOf(model: Model, name: string): Parameter {
  const parameter = model.contents.parameters.find((other) => other.name === name);
  if (!parameter) throw new Error(`The model has no parameter "${name}".`);
  return parameter;
}
