import type { Model } from '@superbasic/model';
import type { Options, WarmStart } from '@superbasic/sqp';
import type { Point } from '../protocol.js';
import type { Slider } from '../sliders.js';
import type { Pulse } from './recorder.js';
import { parameterOf } from './text-models.js';

const STEPS = 32;

/** The optimum along a slider's range, wherever there is one. Each solve starts from the last. */
export function sweep(model: Model, slider: Slider, options: Options, pulse: Pulse): Point[] {
  const parameter = parameterOf(model, slider.name);
  const onIteration = () => (pulse() ? 'stop' : undefined);
  const optima: Point[] = [];
  let warmStart: WarmStart | undefined;
  for (let step = 0; step <= STEPS && !pulse(); step++) {
    parameter.value = slider.least + (step / STEPS) * (slider.most - slider.least);
    const solution = model.solve({ ...options, warmStart, onIteration });
    if (solution.status !== 'optimal') continue;
    optima.push([parameter.value, solution.objective]);
    warmStart = solution.warmStart;
  }
  parameter.value = slider.value;
  return optima;
}
