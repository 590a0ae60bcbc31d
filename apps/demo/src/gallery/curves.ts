const fitOf = (
  declarations: string,
  curve: string,
) => `# x and y are the first two columns of numbers under
# Data. Any column can be used by its header too.
${declarations}

minimize sum(i in 0..length(x) - 1:
  (${curve} - y[i])^2)
`;

/** Models to begin a fit with. Their starts come from the data, so that they suit any units. */
export const curves = {
  Decay: fitOf(
    `let x0 = min(x)
var level start min(y)
var size start max(y) - min(y)
var rate start 3 / (max(x) - x0)`,
    'level + size * exp(-rate * (x[i] - x0))',
  ),
  Line: fitOf('var intercept, slope', 'intercept + slope * x[i]'),
  Parabola: fitOf('var a, b, c', 'a + b * x[i] + c * x[i]^2'),
  'S-curve': fitOf(
    `var level start min(y)
var size start max(y) - min(y)
var middle start sum(x) / length(x)
var rate start 8 / (max(x) - min(x))`,
    'level + size * logistic(rate * (x[i] - middle))',
  ),
  Peak: fitOf(
    `var level start min(y)
var size start max(y) - min(y)
var middle start dot(x, y) / sum(y)
var width start (max(x) - min(x)) / 6`,
    'level + size * exp(-((x[i] - middle) / width)^2 / 2)',
  ),
} as const;
