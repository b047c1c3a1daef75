// Exact geometric tests on points whose coordinates are whole numbers below 2^49. Each is tried in
// floating point, with the error bounds of Shewchuk (1997), and in integers only if that is in
// doubt.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

namespace thalweg::tin {

struct Place {
  double x, y;
};

// An integer modulo 2^224, which holds any product of four differences.
class Wide {
 public:
  explicit Wide(std::int64_t value = 0) {
    words_.fill(value < 0 ? 0xFFFFFFFFu : 0);
    words_[0] = static_cast<std::uint32_t>(value);
    words_[1] = static_cast<std::uint32_t>(static_cast<std::uint64_t>(value) >> 32);
  }

  Wide operator+(Wide other) const {
    std::uint64_t carry = 0;
    for (std::size_t i = 0; i < kWords; ++i, carry >>= 32) {
      carry += std::uint64_t{words_[i]} + other.words_[i];
      other.words_[i] = static_cast<std::uint32_t>(carry);
    }
    return other;
  }

  Wide operator-(Wide other) const {
    for (std::uint32_t& word : other.words_) word = ~word;
    return *this + other + Wide(1);
  }

  Wide operator*(const Wide& other) const {
    Wide product;
    for (std::size_t i = 0; i < kWords; ++i) {
      std::uint64_t carry = 0;
      for (std::size_t j = 0; i + j < kWords; ++j, carry >>= 32) {
        carry += std::uint64_t{words_[i]} * other.words_[j] + product.words_[i + j];
        product.words_[i + j] = static_cast<std::uint32_t>(carry);
      }
    }
    return product;
  }

  int Sign() const { return words_.back() >> 31 ? -1 : words_ != Wide().words_; }

 private:
  static constexpr std::size_t kWords = 7;
  std::array<std::uint32_t, kWords> words_;
};

// The sign of `formula`, which takes a function that makes its numbers. A result that is known to
// be small comes out right modulo 2^64, however often the steps to it overflow.
template <class Formula>
int ExactSign(double bound, const Formula& formula) {
  if (bound > 0x1p61) {
    return formula([](double v) { return Wide(static_cast<std::int64_t>(v)); }).Sign();
  }
  const std::uint64_t result =
      formula([](double v) { return static_cast<std::uint64_t>(static_cast<std::int64_t>(v)); });
  return result >> 63 ? -1 : result != 0;
}

// Twice the area of a triangle, positive if it runs anticlockwise. Its sign is exact.
inline double Orient(const Place& a, const Place& b, const Place& c) {
  const double ax = a.x - c.x, ay = a.y - c.y, bx = b.x - c.x, by = b.y - c.y;
  const double area = ax * by - ay * bx;
  const double bound = 4e-16 * (std::abs(ax * by) + std::abs(ay * bx));
  if (std::abs(area) >= bound) return area;
  return ExactSign(bound, [&](auto n) { return n(ax) * n(by) - n(ay) * n(bx); });
}

// For four points on one circle. The easternmost, and then northernmost, counts as lying a little
// further out (Edelsbrunner and Mücke 1990), so the triangulation depends on the positions alone.
inline bool BreakTie(const Place& a, const Place& b, const Place& c, const Place& d) {
  const Place* last = &d;
  for (const Place* p : {&a, &b, &c}) {
    if (p->x > last->x || (p->x == last->x && p->y > last->y)) last = p;
  }
  if (last == &a) return Orient(b, c, d) > 0;
  if (last == &b) return Orient(c, a, d) > 0;
  return last == &c && Orient(a, b, d) > 0;
}

// Whether `d` lies in the circle through three other points that run anticlockwise.
inline bool InCircle(const Place& a, const Place& b, const Place& c, const Place& d) {
  const double ax = a.x - d.x, ay = a.y - d.y, bx = b.x - d.x, by = b.y - d.y;
  const double cx = c.x - d.x, cy = c.y - d.y;
  const auto formula = [&](auto n) {
    return (n(ax) * n(ax) + n(ay) * n(ay)) * (n(bx) * n(cy) - n(cx) * n(by)) +
           (n(bx) * n(bx) + n(by) * n(by)) * (n(cx) * n(ay) - n(ax) * n(cy)) +
           (n(cx) * n(cx) + n(cy) * n(cy)) * (n(ax) * n(by) - n(bx) * n(ay));
  };
  const double estimate = formula([](double v) { return v; });
  // No cross product exceeds half the sum of its vectors' squares.
  const double a2 = ax * ax + ay * ay, b2 = bx * bx + by * by, c2 = cx * cx + cy * cy;
  const double bound = 1.2e-15 * (a2 * b2 + b2 * c2 + c2 * a2);
  if (std::abs(estimate) > bound) return estimate > 0;
  const int sign = ExactSign(bound, formula);
  return sign != 0 ? sign > 0 : BreakTie(a, b, c, d);
}

}  // namespace thalweg::tin
