// Power spectra of lines and of grids, autocorrelation by rings, and convolution of lines.
#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "fft.h"
#include "kernel.h"

namespace thalweg {
namespace {

using Size = std::size_t;
constexpr Size kLanes = Lanes::kCount;
constexpr Size kBlocksPerTask = 8;
constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

// Calls body(first, count, room) for each block of `width` lines, on all cores or on this one.
template <class Body>
void ForBlocks(const Fft& fft, Size lines, Size width, bool parallel, const Body& body) {
  const auto run = [&](Size begin, Size end) {
    std::vector<Lanes> room = fft.NewLines();
    for (Size first = begin; first < end; first += width) {
      body(first, std::min(width, end - first), room.data());
    }
  };
  if (!parallel) return run(0, lines);
  ParallelFor(lines, width * kBlocksPerTask, run);
}

// Transforms real lines, two in each complex one. A line has `filled` samples, sample(line, n),
// and then zeros. Its first `terms` terms go to put(line, k, re, im).
template <class Sample, class Put>
void TransformReal(const Fft& fft, Size lines, Size filled, Size terms, bool parallel,
                   const Sample& sample, const Put& put) {
  ForBlocks(fft, lines, 2 * kLanes, parallel, [&](Size first, Size count, Lanes* room) {
    const Size low = std::min(count, kLanes), high = count - low;
    std::fill_n(room, fft.length(), Lanes{});
    for (Size n = 0; n < filled; ++n) {
      for (Size i = 0; i < low; ++i) room[n].re[i] = sample(first + i, n);
      for (Size i = 0; i < high; ++i) room[n].im[i] = sample(first + kLanes + i, n);
    }
    fft.Forward(room);
    for (Size k = 0; k < terms; ++k) {
      const Lanes &a = room[k], &b = room[k == 0 ? 0 : fft.length() - k];
      for (Size i = 0; i < low; ++i) {
        put(first + i, k, (a.re[i] + b.re[i]) / 2, (a.im[i] - b.im[i]) / 2);
      }
      for (Size i = 0; i < high; ++i) {
        put(first + kLanes + i, k, (a.im[i] + b.im[i]) / 2, (b.re[i] - a.re[i]) / 2);
      }
    }
  });
}

// The transforms of a real grid that is padded with zeros to along_x × along_y.
struct Plane {
  Size columns, rows;
  Fft along_x, along_y;
  bool parallel;

  Size half() const { return along_x.length() / 2 + 1; }

  // |DFT|² for the half plane of kx from 0, by rows of ky.
  template <class Sample>
  std::vector<double> Power(const Sample& sample) const {
    const Size width = half(), height = along_y.length();
    std::vector<double> re(width * height), im(width * rows);
    TransformReal(
        along_x, rows, columns, width, parallel,
        [&](Size row, Size column) { return sample(row * columns + column); },
        [&](Size row, Size k, double a, double b) {
          re[row * width + k] = a;
          im[row * width + k] = b;
        });
    ForBlocks(along_y, width, kLanes, parallel, [&](Size first, Size count, Lanes* room) {
      std::fill_n(room, height, Lanes{});
      for (Size row = 0; row < rows; ++row) {
        for (Size i = 0; i < count; ++i) room[row].re[i] = re[row * width + first + i];
        for (Size i = 0; i < count; ++i) room[row].im[i] = im[row * width + first + i];
      }
      along_y.Forward(room);
      for (Size k = 0; k < height; ++k) {
        for (Size i = 0; i < count; ++i) {
          re[k * width + first + i] = room[k].re[i] * room[k].re[i] + room[k].im[i] * room[k].im[i];
        }
      }
    });
    return re;
  }

  // The autocorrelation summed over each ring of lags, up to a common factor. A ring holds each
  // lag's mirror images, so the inverse transform needs only its cosines.
  template <class Sample>
  std::vector<double> LagRings(Size rings, const Sample& sample) const {
    const Size width = half(), length = along_x.length(), lags = rings + 1;
    const std::vector<double> power = Power(sample);
    std::vector<double> partial(lags * width), quadrant(lags * lags), sums(lags);
    TransformReal(
        along_y, width, along_y.length(), lags, parallel,
        [&](Size kx, Size ky) { return power[ky * width + kx]; },
        [&](Size kx, Size j, double cosines, double) { partial[j * width + kx] = cosines; });
    TransformReal(
        along_x, lags, length, lags, parallel,
        [&](Size j, Size kx) { return partial[j * width + std::min(kx, length - kx)]; },
        [&](Size j, Size i, double cosines, double) { quadrant[j * lags + i] = cosines; });
    for (Size j = 0; j < lags; ++j) {
      for (Size i = 0; i < lags; ++i) {
        const auto ring = static_cast<Size>(std::sqrt(static_cast<double>(i * i + j * j)) + 0.5);
        if (ring < lags) sums[ring] += (i ? 2 : 1) * (j ? 2 : 1) * quadrant[j * lags + i];
      }
    }
    return sums;
  }
};

// The places in a grid's summary, and in a ring's. native/spectra.ts has the same lists.
enum Summary { kCoverage, kMean, kM0, kMxx = kM0 + 5, kMyy, kMxy, kSummarySize };
enum RingSum { kCells, kFrequency, kPower, kFrequencyPower, kRingSize };

struct Frequencies {
  double step_x, step_y, ring_width;
  // The rings that are summed, from ring 0.
  Size rings;
};

void SumSpectrum(const Plane& plane, const Frequencies& scale, const std::vector<double>& power,
                 double* summary, double* rings) {
  const Size width = plane.half();
  for (Size ky = 0; ky < plane.rows; ++ky) {
    const double turns = 2 * ky > plane.rows ? -static_cast<double>(plane.rows - ky) : ky;
    const double fy = turns * scale.step_y;
    for (Size kx = 0; kx < width; ++kx) {
      const double fx = kx * scale.step_x, f = std::sqrt(fx * fx + fy * fy);
      const double cells = kx == 0 || 2 * kx == plane.columns ? 1 : 2;
      const double p = cells * power[ky * width + kx];
      double term = p * scale.step_x * scale.step_y;
      for (Size order = 0; order < 5; ++order, term *= f) summary[kM0 + order] += term;
      if (2 * kx != plane.columns && 2 * ky != plane.rows) {
        summary[kMxx] += fx * fx * p;
        summary[kMyy] += fy * fy * p;
        summary[kMxy] += fx * fy * p;
      }
      const double ring = f / scale.ring_width + 0.5 + 1e-9;
      if (!(ring < static_cast<double>(scale.rings))) continue;
      double* sums = rings + static_cast<Size>(ring) * kRingSize;
      sums[kCells] += cells;
      sums[kFrequency] += cells * f;
      sums[kPower] += p;
      sums[kFrequencyPower] += f * p;
    }
  }
}

Napi::Value GridSpectra(const Arguments& arguments) {
  const Size columns = arguments.Count("columns"), rows = arguments.Count("rows");
  const Size cells = columns * rows, last_ring = arguments.Count("lastRing");
  arguments.Require(cells > 0 && 2 * last_ring <= std::min(columns, rows), "the grid is too small");
  const Size count = arguments.Length("grids") / cells;
  const double dx = arguments.Number("dx"), dy = arguments.Number("dy");
  arguments.Require(dx > 0 && dy > 0, "dx and dy must be above 0");
  const double min_coverage = arguments.Number("minCoverage");
  const Frequencies scale{1 / (columns * dx), 1 / (rows * dy),
                          1 / std::min(columns * dx, rows * dy), last_ring + 2};
  const double* grids = arguments.Array<double>("grids", count * cells);
  const double* taper = arguments.Array<double>("taper", cells);
  double* summaries = arguments.Array<double>("summaries", count * kSummarySize);
  double* rings = arguments.Array<double>("rings", count * scale.rings * kRingSize);
  const auto optional = [&](const char* name, Size each) {
    return arguments.Has(name) ? arguments.Array<double>(name, count * each) : nullptr;
  };
  double* correlations = optional("correlations", last_ring + 1);
  double* powers = optional("powers", (columns / 2 + 1) * rows);

  // The cores share the grids, or else the lines of the only one.
  const Plane exact{columns, rows, Fft(columns), Fft(rows), count == 1};
  const Plane padded{columns, rows, Fft(FastLength(columns + last_ring)),
                     Fft(FastLength(rows + last_ring)), count == 1};
  std::vector<double> whole_taper_lags;
  if (correlations && count > 1) {
    whole_taper_lags = padded.LagRings(last_ring, [&](Size i) { return taper[i]; });
  }

  const auto analyse = [&](Size index) {
    const double* grid = grids + index * cells;
    double* summary = summaries + index * kSummarySize;
    const auto weight = [&](Size i) { return std::isnan(grid[i]) ? 0 : taper[i]; };
    double possible = 0, weights = 0, squares = 0, sum = 0;
    for (Size i = 0; i < cells; ++i) {
      possible += taper[i];
      if (std::isnan(grid[i])) continue;
      weights += taper[i];
      squares += taper[i] * taper[i];
      sum += taper[i] * grid[i];
    }
    const double mean = summary[kMean] = sum / weights;
    summary[kCoverage] = weights / possible;
    if (!(weights > 0 && summary[kCoverage] >= min_coverage)) {
      summary[kM0] = kNoValue;
      return;
    }
    const auto tapered = [&](Size i) {
      return std::isnan(grid[i]) ? 0 : taper[i] * (grid[i] - mean);
    };
    std::vector<double> power = exact.Power(tapered);
    const double density = dx * dy / squares;
    for (double& cell : power) cell *= density;
    power[0] = 0;
    SumSpectrum(exact, scale, power, summary, rings + index * scale.rings * kRingSize);
    if (powers) std::copy(power.begin(), power.end(), powers + index * power.size());
    if (!correlations) return;

    const bool whole = weights == possible && count > 1;
    const std::vector<double> of_grid = padded.LagRings(last_ring, tapered);
    const std::vector<double> of_taper =
        whole ? whole_taper_lags : padded.LagRings(last_ring, weight);
    for (Size k = 0; k <= last_ring; ++k) {
      // Where no two weighted nodes lie so far apart, the sum is only rounding.
      const bool met = of_taper[k] > 1e-12 * of_taper[0];
      correlations[index * (last_ring + 1) + k] =
          met ? of_grid[k] / of_taper[k] / (of_grid[0] / of_taper[0]) : kNoValue;
    }
  };
  ParallelFor(count, 1, [&](Size index, Size) { analyse(index); });
  return arguments.env().Undefined();
}

Napi::Value LinePowers(const Arguments& arguments) {
  const Size length = arguments.Count("length");
  arguments.Require(length > 0, "length must be above 0");
  const Size count = arguments.Length("lines") / length, terms = length / 2 + 1;
  const double* lines = arguments.Array<double>("lines", count * length);
  double* powers = arguments.Array<double>("powers", count * terms);
  TransformReal(
      Fft(length), count, length, terms, true,
      [&](Size line, Size n) { return lines[line * length + n]; },
      [&](Size line, Size k, double re, double im) {
        powers[line * terms + k] = re * re + im * im;
      });
  return arguments.env().Undefined();
}

// Convolves the rows or the columns of two grids in place, with zeros beyond their edges.
Napi::Value ConvolveLines(const Arguments& arguments) {
  const Size columns = arguments.Count("columns"), rows = arguments.Count("rows");
  const Size taps = arguments.Length("weights");
  const bool along_x = arguments.Flag("alongX");
  const Size length = along_x ? columns : rows, lines = along_x ? rows : columns;
  const Size step = along_x ? 1 : columns, line_step = along_x ? columns : 1;
  arguments.Require(taps > 0 && taps <= length, "the weights must not outreach a line");
  const double* weights = arguments.Array<double>("weights", taps);
  double* a = arguments.Array<double>("a", columns * rows);
  double* b = arguments.Array<double>("b", columns * rows);

  const Fft fft(FastLength(length + taps - 1));
  const Size size = fft.length();
  std::vector<Lanes> gain = fft.NewLines();
  for (Size n = 0; n < taps; ++n) gain[n].re[0] = gain[(size - n) % size].re[0] = weights[n] / size;
  fft.Forward(gain.data());

  ForBlocks(fft, lines, kLanes, true, [&](Size first, Size count, Lanes* room) {
    std::fill_n(room, size, Lanes{});
    for (Size n = 0; n < length; ++n) {
      for (Size i = 0, at = first * line_step + n * step; i < count; ++i, at += line_step) {
        room[n].re[i] = a[at];
        room[n].im[i] = b[at];
      }
    }
    fft.Forward(room);
    for (Size k = 0; k < size; ++k) {
      for (double& part : room[k].re) part *= gain[k].re[0];
      for (double& part : room[k].im) part *= gain[k].re[0];
    }
    // A second forward transform is the inverse, read backwards.
    fft.Forward(room);
    for (Size n = 0; n < length; ++n) {
      const Lanes& result = room[n == 0 ? 0 : size - n];
      for (Size i = 0, at = first * line_step + n * step; i < count; ++i, at += line_step) {
        a[at] = result.re[i];
        b[at] = result.im[i];
      }
    }
  });
  return arguments.env().Undefined();
}

const Kernel kGridSpectra("gridSpectra", GridSpectra);
const Kernel kLinePowers("linePowers", LinePowers);
const Kernel kConvolveLines("convolveLines", ConvolveLines);

}  // namespace
}  // namespace thalweg
