// The LS factor of the RUSLE, and the part of the transport capacity that the terrain decides.
#include <algorithm>

#include "cells.h"
#include "kernel.h"

namespace thalweg::erosion {
namespace {

constexpr double kUnitPlotLengthM = 22.13;

struct Slopes {
  explicit Slopes(const Arguments& arguments)
      : cells(arguments.Length("cover")),
        cover(arguments.Array<int32_t>("cover", cells)),
        gradient(arguments.Array<double>("gradient", cells)),
        area_m2(arguments.Array<double>("area", cells)) {}

  // Sets `values` on land, on all cores.
  template <class ValueAt>
  void Fill(float* values, const ValueAt& value_at) const {
    ParallelFor(cells, kCellsPerTask, [&](std::size_t begin, std::size_t end) {
      for (std::size_t cell = begin; cell < end; ++cell) {
        if (IsLand(cover[cell])) values[cell] = static_cast<float>(value_at(cell));
      }
    });
  }

  std::size_t cells;
  const int32_t* cover;
  const double *gradient, *area_m2;
};

// Van Oost et al. (2003). The limit is reached at about 3,400 m².
double ExponentByArea(double area_m2) {
  return area_m2 > 4000 ? 0.72 : std::min(0.3 + std::pow(area_m2 / 10000, 0.8), 0.72);
}

// McCool et al. (1989), from the ratio of rill to interrill erosion.
double ExponentBySlope(double sine) {
  const double beta = sine / 0.0896 / (3 * std::pow(sine, 0.8) + 0.56);
  return beta / (1 + beta);
}

// ((A + D²)^(m+1) − A^(m+1)) / (D^(m+2) x^m 22.13^m), with the powers of m gathered.
//
// Desmet and Govers (1996) put the area at the cell's inlet for A. WaTEM/SEDEM puts the area that
// holds the cell already, and every published ktc was fitted so.
double LengthFactor(double area_m2, double cell_size, double width, double m) {
  const double cells = area_m2 / (cell_size * cell_size);
  const double plots = cell_size / (width * kUnitPlotLengthM);
  return (cells + 1) * std::pow((cells + 1) * plots, m) - cells * std::pow(cells * plots, m);
}

// Nearing (1997).
double SteepnessByNearing(double sine) { return -1.5 + 17 / (1 + std::exp(2.3 - 6.1 * sine)); }

// McCool et al. (1987).
double SteepnessByMcCool(double sine, double gradient) {
  return gradient < 0.09 ? 10.8 * sine + 0.03 : 16.8 * sine - 0.5;
}

Napi::Value LsFactor(const Arguments& arguments) {
  const Slopes slopes(arguments);
  const float* width = arguments.Array<float>("flowWidth", slopes.cells);
  const double cell_size = arguments.Number("cellSize"), divisor = arguments.Number("correction");
  const bool by_area = arguments.Flag("exponentByArea"), by_nearing = arguments.Flag("byNearing");
  slopes.Fill(arguments.Array<float>("ls", slopes.cells), [&](std::size_t cell) {
    const double gradient = slopes.gradient[cell], area_m2 = slopes.area_m2[cell];
    const double sine = gradient / std::sqrt(1 + gradient * gradient);
    const double m = by_area ? ExponentByArea(area_m2) : ExponentBySlope(sine);
    const double s = by_nearing ? SteepnessByNearing(sine) : SteepnessByMcCool(sine, gradient);
    return LengthFactor(area_m2, cell_size, width[cell], m) * s / divisor;
  });
  return arguments.env().Undefined();
}

// Van Oost et al. (2000) take the interrill part off LS. Verstraeten et al. (2007) use stream
// power.
Napi::Value TransportFactor(const Arguments& arguments) {
  const Slopes slopes(arguments);
  const float* ls = arguments.Array<float>("ls", slopes.cells);
  const bool by_van_oost = arguments.Flag("byVanOost");
  slopes.Fill(arguments.Array<float>("factor", slopes.cells), [&](std::size_t cell) {
    const double gradient = slopes.gradient[cell];
    return by_van_oost ? ls[cell] - 4.116 * std::pow(gradient, 0.8)
                       : std::pow(slopes.area_m2[cell] * std::atan(gradient), 1.4);
  });
  return arguments.env().Undefined();
}

const Kernel kLsFactor("lsFactor", LsFactor);
const Kernel kTransportFactor("transportFactor", TransportFactor);

}  // namespace
}  // namespace thalweg::erosion
