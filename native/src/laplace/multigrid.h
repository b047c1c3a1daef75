// A multigrid cycle over ever coarser grids of joined cells, with red-black Gauss-Seidel sweeps.
#pragma once

#include <deque>
#include <type_traits>

#include "level.h"

namespace thalweg::laplace {

// How one level's cells are joined into the next.
struct Joining {
  size_t across, deep;
  // For each fine stretch, the coarse one that it lies in.
  std::vector<std::uint32_t> parent;
  // For each coarse stretch, the fine ones of its upper and lower row, from west to east.
  std::vector<std::array<std::uint32_t, 4>> children;

  size_t CoarseCell(const Stretch& fine, size_t cell) const {
    return across == 1 ? cell : fine.column % 2 * kLanes + cell / 2;
  }
};

// Oblong cells are joined along their short side alone until they are near square.
inline Joining JoiningFor(const Shape& shape) {
  const bool wide = shape.vertical > 2 && shape.rows > 1;
  const bool tall = shape.vertical < 0.5 && shape.columns > 1;
  return {wide ? 1u : 2u, tall ? 1u : 2u, {}, {}};
}

inline CoarseLevel LayOutCoarser(const Level& fine, Joining& joining) {
  const size_t across = joining.across, deep = joining.deep;
  const Shape shape{(fine.shape.columns + across - 1) / across, (fine.shape.rows + deep - 1) / deep,
                    fine.shape.vertical * double(across * across) / double(deep * deep)};
  StretchList list(shape.columns);
  joining.parent.resize(fine.stretches.size());
  std::vector<std::array<std::uint32_t, 4>> in_row(shape.columns / kStretchCells + 1);
  for (std::uint32_t s = 1; s + 1 < fine.stretches.size();) {
    const auto row = static_cast<std::uint32_t>(fine.stretches[s].row / deep);
    for (; s + 1 < fine.stretches.size(); ++s) {
      const Stretch& child = fine.stretches[s];
      if (!child.unknowns) continue;
      if (child.row / deep != row) break;
      in_row[child.column / across][child.row % deep * 2 + child.column % across] = s;
    }
    for (std::uint32_t column = 0; column < in_row.size(); ++column) {
      const auto children = std::exchange(in_row[column], {});
      if (!(children[0] | children[1] | children[2] | children[3])) continue;
      // Here the weights say which cells are linked, so the stretch need only be told from a blank.
      const std::uint32_t own = list.Add(row, column, 1);
      joining.children.resize(own + 1);
      joining.children[own] = children;
      for (const std::uint32_t child : children) joining.parent[child] = child ? own : 0;
    }
  }
  return CoarseLevel(shape, list.Finish());
}

// The way from a block's middle to a known cell is longer than a fine cell's, by about this
// resistance. Without it, a cycle corrects too little around lone known cells.
constexpr double kAddedResistance = 0.08;

// Sums the links between blocks, over the distance between their middles. `link` is the
// weight of the strongest.
template <class Fine>
void JoinEquations(const Fine& fine, const Joining& joining, double link, CoarseLevel& coarse) {
  const auto resistance = static_cast<float>(kAddedResistance / link);
  const float east_share = 1 / float(joining.across), south_share = 1 / float(joining.deep);
  coarse.ForEachStretch([&](size_t own) {
    float anchor[kStretchCells] = {}, east[kStretchCells] = {}, south[kStretchCells] = {};
    for (const size_t s : joining.children[own]) {
      if (s == 0) continue;
      const Stretch& child = fine.stretches[s];
      const bool is_lowest = child.row % joining.deep == joining.deep - 1;
      for (size_t cell = 0; cell < kStretchCells; ++cell) {
        const size_t to = joining.CoarseCell(child, cell);
        anchor[to] += fine.CellOf(fine.anchor, s, cell);
        if (joining.across == 1 || cell % 2 == 1) east[to] += fine.EastLink(s, cell);
        if (is_lowest) south[to] += fine.SouthLink(s, cell);
      }
    }
    for (size_t cell = 0; cell < kStretchCells; ++cell) {
      coarse.CellOf(coarse.anchor, own, cell) = anchor[cell] / (1 + resistance * anchor[cell]);
      coarse.CellOf(coarse.to_east, own, cell) = east_share * east[cell];
      coarse.CellOf(coarse.to_south, own, cell) = south_share * south[cell];
    }
  });
  // With answers of 1, the sum around a cell is that of its links.
  for (auto& answers : coarse.answer)
    std::fill_n(answers.data(), kLanes * coarse.stretches.size(), 1);
  coarse.ForEachStretch([&](size_t s) {
    for (const size_t colour : {kRed, kBlack}) {
      const auto links = coarse.Around(s, colour);
      const float* anchor = coarse.anchor[colour].Of(s);
      SetLanes(coarse.inverse[colour].Of(s), [&](size_t k) {
        const double diagonal = anchor[k] + links(k);
        return diagonal > 0 ? 1 / diagonal : 0;
      });
    }
  });
}

// Solves each equation of one colour for its own cell.
template <class Any>
void Sweep(Any& level, size_t colour, size_t s) {
  const auto around = level.Around(s, colour);
  const double *inverse = level.inverse[colour].Of(s), *load = level.load[colour].Of(s);
  SetLanes(level.answer[colour].Of(s),
           [&](size_t k) { return inverse[k] * (load[k] + around(k)); });
}

// The same, where all neighbours' answers are 0.
inline void FirstSweep(Level& level, size_t colour, size_t s) {
  const double *inverse = level.inverse[colour].Of(s), *load = level.load[colour].Of(s);
  SetLanes(level.answer[colour].Of(s), [&](size_t k) { return inverse[k] * load[k]; });
}

class Multigrid {
 public:
  explicit Multigrid(FinestLevel& finest) : finest_(finest) { AddCoarser(finest, 1); }

  // After a first sweep of the black cells, sets the red ones' answers to the coarser grids'
  // correction.
  void Correct() { Correct(finest_, 0); }

 private:
  // `link` is the weight of a whole link to the next column.
  template <class Fine>
  void AddCoarser(Fine& fine, double link) {
    if (fine.shape.columns * fine.shape.rows == 1) return;
    Joining& joining = joinings_.emplace_back(JoiningFor(fine.shape));
    CoarseLevel& coarse = levels_.emplace_back(LayOutCoarser(fine, joining));
    link *= double(joining.deep) / double(joining.across);
    JoinEquations(fine, joining, link * std::max(1.0, coarse.shape.vertical), coarse);
    fine.anchor = BothColours<float>();
    AddCoarser(coarse, link);
  }

  template <class Fine>
  void Correct(Fine& fine, size_t depth) {
    if (depth == levels_.size()) return;
    CoarseLevel& coarse = levels_[depth];
    const Joining& joining = joinings_[depth];
    coarse.ForEachStretch([&](size_t s) {
      Restrict(fine, joining, coarse, s);
      FirstSweep(coarse, kRed, s);
    });
    coarse.ForEachStretch([&](size_t s) { Sweep(coarse, kBlack, s); });
    Correct(coarse, depth + 1);
    coarse.ForEachStretch([&](size_t s) { Sweep(coarse, kBlack, s); });
    coarse.ForEachStretch([&](size_t s) {
      Sweep(coarse, kRed, s);
      Prolong(coarse, joining, fine, s);
    });
  }

  // The black cells have just been solved for, so only the red ones have a residual.
  template <class Fine>
  static void Restrict(const Fine& fine, const Joining& joining, CoarseLevel& coarse, size_t own) {
    // The western and eastern half of the coarse stretch, or else its even and odd columns.
    double sums[kStretchCells] = {};
    for (const size_t s : joining.children[own]) {
      if (s == 0) continue;
      const auto residual = fine.Around(s, kRed);
      const double* inverse = fine.inverse[kRed].Of(s);
      double* sum = sums + kLanes * HalfOf(fine.stretches[s], joining);
      SetLanes(sum, [&](size_t k) {
        const double value = residual(k);
        return sum[k] + (inverse[k] > 0 ? value : 0);
      });
    }
    const Stretch& stretch = coarse.stretches[own];
    double *even = coarse.load[stretch.ColourOf(0)].Of(own),
           *odd = coarse.load[stretch.ColourOf(1)].Of(own);
    if (joining.across == 1) {
      std::copy_n(sums, kLanes, even);
      std::copy_n(sums + kLanes, kLanes, odd);
    } else {
      double split[2][kLanes];
#pragma GCC unroll 1
      for (size_t k = 0; k < kLanes; ++k) split[0][k] = sums[2 * k], split[1][k] = sums[2 * k + 1];
      std::copy_n(split[0], kLanes, even);
      std::copy_n(split[1], kLanes, odd);
    }
  }

  // The black cells are solved for next, so only the red ones need the correction.
  template <class Fine>
  static void Prolong(const CoarseLevel& coarse, const Joining& joining, Fine& fine, size_t own) {
    const Stretch& stretch = coarse.stretches[own];
    const double* even = coarse.answer[stretch.ColourOf(0)].Of(own);
    const double* odd = coarse.answer[stretch.ColourOf(1)].Of(own);
    double corrections[kStretchCells];
    if (joining.across == 1) {
      std::copy_n(even, kLanes, corrections);
      std::copy_n(odd, kLanes, corrections + kLanes);
    } else {
#pragma GCC unroll 1
      for (size_t k = 0; k < kLanes; ++k)
        corrections[2 * k] = even[k], corrections[2 * k + 1] = odd[k];
    }
    for (const size_t s : joining.children[own]) {
      if (s == 0) continue;
      const double* correction = corrections + kLanes * HalfOf(fine.stretches[s], joining);
      const double* inverse = fine.inverse[kRed].Of(s);
      double* answer = fine.answer[kRed].Of(s);
      SetLanes(answer, [&](size_t k) {
        // The finest level's red cells have no load, and so had no answer.
        const double sum =
            std::is_same_v<Fine, FinestLevel> ? correction[k] : answer[k] + correction[k];
        return inverse[k] > 0 ? sum : 0;
      });
    }
  }

  static size_t HalfOf(const Stretch& fine, const Joining& joining) {
    return joining.across == 1 ? fine.OffsetOf(kRed) : fine.column % 2;
  }

  FinestLevel& finest_;
  std::deque<CoarseLevel> levels_;
  std::deque<Joining> joinings_;
};

}  // namespace thalweg::laplace
