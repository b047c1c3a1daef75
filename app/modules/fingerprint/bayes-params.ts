// The choices of the Bayesian mixing model.
import { p } from "../../sdk/params.ts";

export const modelParams = {
  prior: p.list(p.number({ label: "Weight" }), {
    label: "Prior",
    help: "A positive weight for each source, in their order. By default all are 1, which makes all mixtures equally likely beforehand.",
    optional: true,
    advanced: true,
  }),
  covariance: p.choice({
    label: "Tracers within a source",
    help: "Taking related tracers as independent makes the intervals too narrow.",
    options: { shrunk: "May be correlated", diagonal: "Are independent" },
    default: "shrunk",
    advanced: true,
  }),
  residual: p.number({
    label: "Residual error",
    help: "The likely size of what the sources do not explain, in standard deviations within a source. 0 allows none.",
    min: 0,
    default: 0.5,
    advanced: true,
  }),
};
