import { readMps, readNl } from '@superbasic/formats';
import { asNonlinear } from '@superbasic/formats/internal';
import { Model } from '@superbasic/model';
import { InputError } from '@superbasic/sparse-la';
import { type Options, solve } from '@superbasic/sqp';
import { modelTarget, solverTarget, type Target } from '../hunt/target.js';
import type { ModelSource, Source } from './batch.js';

export function modelOf({ text, where, entries }: ModelSource): Model {
  const model = new Model(text, { where });
  for (const [name, value] of entries) {
    const parameter = model.contents.parameters.find((each) => each.name === name);
    if (!parameter) throw new InputError(name, 'is no parameter of the model');
    parameter.value = value;
  }
  return model;
}

/** Reads a source with the usual readers, and so within their limits. */
export function targetOf(source: Source, options: Options): Target {
  if (source.format === 'model') return modelTarget(modelOf(source));
  const stated =
    source.format === 'nl'
      ? readNl(source.bytes).compile({ hessian: options.hessian !== 'quasi-newton' })
      : asNonlinear(readMps(source.bytes).problem);
  const { maximize = stated.maximize, variableNames, rowNames } = source;
  // A file's multipliers go with its own start.
  const problem = { ...stated, maximize, variableNames, rowNames, startMultipliers: undefined };
  return solverTarget(solve, problem);
}
