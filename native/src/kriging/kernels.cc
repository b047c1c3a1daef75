// Kriging from all points, and from each place's own neighbours.
#include "../kernel.h"
#include "../vectors.h"
#include "equations.h"

namespace thalweg::kriging {
namespace {

// A task starts with no neighbours, so it is long enough for most of their work to be reused.
constexpr size_t kPlacesPerTask = 64;

struct Problem {
  explicit Problem(const Arguments& arguments)
      : drifts(arguments.Count("driftCount")),
        model{arguments.Count("shape"), arguments.Number("nugget"), arguments.Number("sill"),
              arguments.Number("range")},
        points(Read(arguments, "x", "y", "drifts")),
        z(arguments.Array<double>("z", points.count)) {}

  Places Read(const Arguments& arguments, const char* x, const char* y, const char* values) const {
    const size_t count = arguments.Length(x);
    return {count, arguments.Array<double>(x, count), arguments.Array<double>(y, count),
            arguments.Array<double>(values, count * drifts)};
  }

  Equations Global(const Arguments& arguments, size_t factored) const {
    double* lower = arguments.Array<double>("factor", RowStart(points.count));
    return Equations(points, z, drifts, model, lower, points.count, factored);
  }

  size_t drifts;
  Model model;
  Places points;
  const double* z;
};

class Results {
 public:
  Results(const Arguments& arguments, size_t count)
      : values_(arguments.Array<double>("values", count)),
        variances_(arguments.Array<double>("variances", count)) {}

  void Set(size_t place, const Estimate& estimate) const {
    values_[place] = estimate.value;
    variances_[place] = estimate.variance;
  }

 private:
  double *values_, *variances_;
};

// For the indices from `begin` to `end`, at most kLanes: `fill` writes a vector's entries kLanes
// apart into zeros, and `read` gets it solved, in one piece, with room for `most` entries.
template <class Fill, class Read>
void SolveTogether(const Cholesky& factor, size_t most, size_t begin, size_t end, const Fill& fill,
                   const Read& read) {
  const size_t size = factor.size();
  std::vector<double> lanes(most * kLanes), vector(most);
  for (size_t i = begin; i < end; ++i) fill(i, &lanes[i - begin]);
  WithWidestVectors([&] { factor.SolveLanes(lanes.data()); });
  for (size_t i = begin; i < end; ++i) {
    for (size_t row = 0; row < size; ++row) vector[row] = lanes[row * kLanes + i - begin];
    read(i, vector.data());
  }
}

Napi::Value FactorAll(const Arguments& arguments) {
  const Problem problem(arguments);
  const Places& points = problem.points;
  Equations equations = problem.Global(arguments, 0);
  bool is_regular = true;
  for (size_t begin = 0; begin < points.count && is_regular; begin += kLanes) {
    SolveTogether(
        equations.factor, points.count, begin, std::min(points.count, begin + kLanes),
        [&](size_t i, double* c) { equations.Covariances(points.x[i], points.y[i], c, kLanes); },
        [&](size_t i, double* c) {
          equations.Covariances(points.x[i], points.y[i], c, 1, begin);
          is_regular = is_regular && equations.Add(static_cast<int32_t>(i), c, begin);
        });
  }
  return Napi::Boolean::New(arguments.env(), is_regular && equations.FitTrend());
}

Napi::Value KrigeFromAll(const Arguments& arguments) {
  const Problem problem(arguments);
  const size_t count = problem.points.count;
  Equations equations = problem.Global(arguments, count);
  arguments.Require(equations.FitTrend(), "the factor must be that of a regular system");
  const bool leaves_out = !arguments.Has("atX");
  const Places at = leaves_out ? problem.points : problem.Read(arguments, "atX", "atY", "atDrifts");
  const Results results(arguments, at.count);
  ParallelFor(at.count, kLanes, [&](size_t begin, size_t end) {
    std::vector<double> g(problem.drifts + 1);
    SolveTogether(
        equations.factor, count, begin, end,
        [&](size_t i, double* c) {
          if (leaves_out)
            c[i * kLanes] = 1;
          else
            equations.Covariances(at.x[i], at.y[i], c, kLanes);
        },
        [&](size_t i, double* v) {
          results.Set(i, leaves_out ? equations.Without(i, v) : equations.At(at, i, v, g.data()));
        });
  });
  return arguments.env().Undefined();
}

Napi::Value KrigeFromNeighbours(const Arguments& arguments) {
  const Problem problem(arguments);
  const Places at = problem.Read(arguments, "atX", "atY", "atDrifts");
  const Results results(arguments, at.count);
  const uint32_t* starts = arguments.Array<uint32_t>("starts", at.count + 1);
  const int32_t* neighbours = arguments.Array<int32_t>("neighbours", starts[at.count]);
  size_t most = 1;
  for (size_t i = 0; i < at.count; ++i) {
    arguments.Require(starts[i] <= starts[i + 1], "starts must not fall");
    most = std::max<size_t>(most, starts[i + 1] - starts[i]);
  }
  const auto is_point = [&](int32_t i) { return static_cast<size_t>(i) < problem.points.count; };
  arguments.Require(std::all_of(neighbours, neighbours + starts[at.count], is_point),
                    "every neighbour must be one of the points");
  ParallelFor(at.count, kPlacesPerTask, [&](size_t begin, size_t end) {
    std::vector<double> lower(RowStart(most)), v(most), g(problem.drifts + 1);
    std::vector<uint8_t> marks(problem.points.count);
    Equations equations(problem.points, problem.z, problem.drifts, problem.model, lower.data(),
                        most, 0);
    for (size_t i = begin; i < end; ++i) {
      const size_t count = starts[i + 1] - starts[i];
      if (count == 0 || !equations.Use(neighbours + starts[i], count, marks.data())) {
        results.Set(i, {});
        continue;
      }
      equations.Covariances(at.x[i], at.y[i], v.data());
      equations.factor.Solve(v.data());
      results.Set(i, equations.At(at, i, v.data(), g.data()));
    }
  });
  return arguments.env().Undefined();
}

const Kernel kFactorAll("krigingFactor", FactorAll);
const Kernel kKrigeFromAll("krigeFromAll", KrigeFromAll);
const Kernel kKrigeFromNeighbours("krigeFromNeighbours", KrigeFromNeighbours);

}  // namespace
}  // namespace thalweg::kriging
