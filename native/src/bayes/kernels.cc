// Samples the posteriors of mixing models, extending their chains until they have converged.
#include <cstdint>
#include <cstring>
#include <deque>

#include "bayes/chain.h"
#include "bayes/convergence.h"
#include "kernel.h"

namespace thalweg::bayes {
namespace {

constexpr double kGreatestRhat = 1.01;
// Chains that disagree more than this were warmed up too briefly.
constexpr double kRestartRhat = 1.1;
constexpr Size kLeastDraws = 4;

// The chains of one problem. They refer to its model, so it must not be moved.
struct Run {
  Run(Size sources, Size tracers, const double* numbers) : model(sources, tracers, numbers) {}

  // Diagnoses the draws so far, and sets the next length unless the run is finished.
  void Judge(double wanted, Size most) {
    const Diagnostics diagnostics(length);
    rhat.clear();
    ess.clear();
    for (Size s = 0; s < model.sources; ++s) {
      std::array<const double*, kChains> draws{};
      for (Size c = 0; c < kChains; ++c) draws[c] = chains[c].draws[s].data();
      const Convergence convergence = diagnostics.Of(draws);
      rhat.push_back(convergence.rhat);
      ess.push_back(convergence.ess);
    }
    const double worst = *std::max_element(rhat.begin(), rhat.end());
    const double least = *std::min_element(ess.begin(), ess.end());
    converged = worst <= kGreatestRhat && least >= wanted;
    finished = converged || length >= most;
    if (finished) return;
    warm_up = worst > kRestartRhat ? 1 + length / 250 : 0;
    const double growth = warm_up > 0 ? 4 : std::clamp(1.15 * wanted / least, 1.25, 4.0);
    length = std::min(most, static_cast<Size>(std::ceil(static_cast<double>(length) * growth)));
  }

  Model model;
  std::deque<Chain> chains;
  // What the next round is to do.
  Size length = 0, warm_up = 1;
  Numbers rhat, ess;
  bool converged = false, finished = false;
};

Napi::Float64Array ToArray(Napi::Env env, const Numbers& values) {
  Napi::Float64Array array = Napi::Float64Array::New(env, values.size());
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

Napi::Object Report(Napi::Env env, const Run& run) {
  Napi::Float64Array shares =
      Napi::Float64Array::New(env, run.model.sources * kChains * run.length);
  double* next = shares.Data();
  for (Size s = 0; s < run.model.sources; ++s) {
    for (const Chain& chain : run.chains) {
      next = std::copy(chain.draws[s].begin(), chain.draws[s].end(), next);
    }
  }
  Checks means(run.model.tracers);
  const double count = static_cast<double>(kChains * run.length);
  for (const Chain& chain : run.chains) {
    means.residual += chain.checks.residual / count;
    means.p_value += chain.checks.p_value / count;
    for (Size j = 0; j < run.model.tracers; ++j) {
      means.misfit[j] += chain.checks.misfit[j] / count;
      means.probability[j] += chain.checks.probability[j] / count;
    }
  }
  Napi::Object result = Napi::Object::New(env);
  result.Set("shares", shares);
  result.Set("rhat", ToArray(env, run.rhat));
  result.Set("ess", ToArray(env, run.ess));
  result.Set("converged", run.converged);
  result.Set("residual", means.residual);
  result.Set("pValue", means.p_value);
  result.Set("misfit", ToArray(env, means.misfit));
  result.Set("probability", ToArray(env, means.probability));
  return result;
}

Napi::Value SamplePosteriors(const Arguments& arguments) {
  const Size count = arguments.Length("sources"), first = arguments.Count("first");
  const uint32_t* sources = arguments.Array<uint32_t>("sources", count);
  const uint32_t* tracers = arguments.Array<uint32_t>("tracers", count);
  const Size most = std::max(kLeastDraws, arguments.Count("maxDraws"));
  const double wanted = arguments.Number("ess"), seed = arguments.Number("seed");
  arguments.Require(wanted > 0, "ess must be positive");
  Size total = 0;
  for (Size k = 0; k < count; ++k) {
    arguments.Require(sources[k] >= 2 && tracers[k] >= 1, "a model needs two sources and a tracer");
    total += Model::Length(sources[k], tracers[k]);
  }
  const double* numbers = arguments.Array<double>("models", total);
  uint64_t seed_bits;
  std::memcpy(&seed_bits, &seed, sizeof seed);

  std::deque<Run> runs;
  std::vector<Run*> active;
  for (Size k = 0; k < count; ++k) {
    Run& run = runs.emplace_back(sources[k], tracers[k], numbers);
    numbers += Model::Length(sources[k], tracers[k]);
    run.length =
        static_cast<Size>(std::min(std::max(250.0, wanted / 2), static_cast<double>(most)));
    for (Size c = 0; c < kChains; ++c) {
      std::seed_seq seeds{static_cast<uint32_t>(seed_bits), static_cast<uint32_t>(seed_bits >> 32),
                          static_cast<uint32_t>(first + k), static_cast<uint32_t>(c)};
      run.chains.emplace_back(run.model, seeds);
    }
    active.push_back(&run);
  }

  while (!active.empty()) {
    ParallelFor(active.size() * kChains, 1, [&](Size begin, Size end) {
      for (Size i = begin; i < end; ++i) {
        Run& run = *active[i / kChains];
        Chain& chain = run.chains[i % kChains];
        if (run.warm_up > 0) chain.WarmUp(run.warm_up);
        chain.ExtendTo(run.length);
      }
    });
    ParallelFor(active.size(), 1, [&](Size begin, Size end) {
      for (Size i = begin; i < end; ++i) active[i]->Judge(wanted, most);
    });
    const auto is_finished = [](const Run* run) { return run->finished; };
    active.erase(std::remove_if(active.begin(), active.end(), is_finished), active.end());
  }

  Napi::Array results = Napi::Array::New(arguments.env(), count);
  for (uint32_t k = 0; k < count; ++k) results.Set(k, Report(arguments.env(), runs[k]));
  return results;
}

Napi::Value ChainConvergence(const Arguments& arguments) {
  const Size length = arguments.Length("draws") / kChains;
  arguments.Require(length >= kLeastDraws, "the chains are too short");
  const double* draws = arguments.Array<double>("draws", length * kChains);
  const Convergence convergence =
      Diagnostics(length).Of({draws, draws + length, draws + 2 * length, draws + 3 * length});
  Napi::Object result = Napi::Object::New(arguments.env());
  result.Set("rhat", convergence.rhat);
  result.Set("ess", convergence.ess);
  return result;
}

const Kernel kSamplePosteriors("samplePosteriors", SamplePosteriors);
const Kernel kChainConvergence("chainConvergence", ChainConvergence);

}  // namespace
}  // namespace thalweg::bayes
