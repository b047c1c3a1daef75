#include "fft.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "vectors.h"

namespace thalweg {
namespace {

constexpr double kPi = 3.14159265358979323846;
constexpr std::size_t kLanes = Lanes::kCount;
// A pass costs the square of its factor, so beyond this the convolution is quicker.
constexpr std::size_t kLargestFactor = 47;

// a + b (re + i im)
inline Lanes PlusTurned(const Lanes& a, const Lanes& b, double re, double im) {
  Lanes out;
  for (std::size_t k = 0; k < kLanes; ++k) out.re[k] = a.re[k] + (b.re[k] * re - b.im[k] * im);
  for (std::size_t k = 0; k < kLanes; ++k) out.im[k] = a.im[k] + (b.re[k] * im + b.im[k] * re);
  return out;
}

template <class Turn>
inline Lanes Turned(const Lanes& a, Turn turn) {
  return PlusTurned(Lanes{}, a, turn.re, turn.im);
}

// a + b factor
inline Lanes Plus(const Lanes& a, const Lanes& b, double factor = 1) {
  Lanes out;
  for (std::size_t k = 0; k < kLanes; ++k) out.re[k] = a.re[k] + factor * b.re[k];
  for (std::size_t k = 0; k < kLanes; ++k) out.im[k] = a.im[k] + factor * b.im[k];
  return out;
}

// a + b i sign
inline Lanes PlusI(const Lanes& a, const Lanes& b, double sign) {
  Lanes out;
  for (std::size_t k = 0; k < kLanes; ++k) out.re[k] = a.re[k] - sign * b.im[k];
  for (std::size_t k = 0; k < kLanes; ++k) out.im[k] = a.im[k] + sign * b.re[k];
  return out;
}

// The transform of the `radix` samples in[0], in[gap], ..., given term by term to put(k, value).
// The root of unity j / radix is roots[j * gap]. `radix` is 2, 4 or odd.
template <class Turn, class Put>
inline void Butterfly(std::size_t radix, const Lanes* in, std::size_t gap, const Turn* roots,
                      const Put& put) {
  if (radix == 2) {
    const Lanes sum = Plus(in[0], in[gap]), difference = Plus(in[0], in[gap], -1);
    put(0, sum);
    put(1, difference);
  } else if (radix == 4) {
    const Lanes even_sum = Plus(in[0], in[2 * gap]), even_gap = Plus(in[0], in[2 * gap], -1);
    const Lanes odd_sum = Plus(in[gap], in[3 * gap]), odd_gap = Plus(in[gap], in[3 * gap], -1);
    put(0, Plus(even_sum, odd_sum));
    put(1, PlusI(even_gap, odd_gap, -1));
    put(2, Plus(even_sum, odd_sum, -1));
    put(3, PlusI(even_gap, odd_gap, 1));
  } else {
    // Terms j and radix - j have the same cosine and opposite sines.
    Lanes sums[kLargestFactor / 2 + 1], differences[kLargestFactor / 2 + 1], total = in[0];
    for (std::size_t j = 1; j <= radix / 2; ++j) {
      sums[j] = Plus(in[j * gap], in[(radix - j) * gap]);
      differences[j] = Plus(in[j * gap], in[(radix - j) * gap], -1);
      total = Plus(total, sums[j]);
    }
    put(0, total);
    for (std::size_t k = 1; k <= radix / 2; ++k) {
      Lanes cosines = in[0], sines{};
      for (std::size_t j = 1, root = k; j <= radix / 2; ++j, root += k) {
        if (root >= radix) root -= radix;
        cosines = Plus(cosines, sums[j], roots[root * gap].re);
        sines = Plus(sines, differences[j], roots[root * gap].im);
      }
      put(k, PlusI(cosines, sines, 1));
      put(radix - k, PlusI(cosines, sines, -1));
    }
  }
}

}  // namespace

std::size_t FastLength(std::size_t least) {
  for (std::size_t length = std::max<std::size_t>(least, 1);; ++length) {
    std::size_t rest = length;
    for (const std::size_t factor : {2u, 3u, 5u}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return length;
  }
}

Fft::Fft(std::size_t length) : length_(length), turns_(length) {
  std::size_t rest = length;
  for (; rest > 1 && rest % 4 == 0; rest /= 4) factors_.push_back(4);
  for (std::size_t factor = 2; factor <= kLargestFactor; ++factor) {
    for (; rest > 1 && rest % factor == 0; rest /= factor) factors_.push_back(factor);
  }
  for (std::uint64_t n = 0; n < length; ++n) {
    const std::uint64_t half_turns = rest == 1 ? 2 * n : n * n % (2 * length);
    const double angle = -kPi * static_cast<double>(half_turns) / static_cast<double>(length);
    turns_[n] = {std::cos(angle), std::sin(angle)};
  }
  if (rest <= 1) return;

  padded_ = std::make_unique<Fft>(FastLength(2 * length - 1));
  const std::size_t size = padded_->length();
  std::vector<Lanes> chirp = padded_->NewLines();
  for (std::size_t n = 0; n < length; ++n) {
    chirp[n].re[0] = turns_[n].re / static_cast<double>(size);
    chirp[n].im[0] = -turns_[n].im / static_cast<double>(size);
    chirp[(size - n) % size] = chirp[n];
  }
  padded_->Forward(chirp.data());
  for (std::size_t k = 0; k < size; ++k)
    chirp_spectrum_.push_back({chirp[k].re[0], chirp[k].im[0]});
}

std::vector<Lanes> Fft::NewLines() const {
  return std::vector<Lanes>(2 * (padded_ ? padded_->length() : length_));
}

// Inline, or else it would not be compiled again for wider vectors.
inline void Fft::Passes(Lanes* lines) const {
  Lanes *from = lines, *to = lines + length_;
  std::size_t stride = 1;
  const auto pass = [&](auto radix) {
    const std::size_t gap = length_ / radix;
    for (std::size_t first = 0; first < gap; first += stride) {
      for (std::size_t q = 0; q < stride; ++q) {
        Lanes* out = to + first * radix + q;
        Butterfly(radix, from + first + q, gap, turns_.data(), [&](std::size_t k, Lanes term) {
          out[k * stride] = k == 0 ? term : Turned(term, turns_[k * first]);
        });
      }
    }
  };
  for (const std::size_t radix : factors_) {
    if (radix == 4) {
      pass(std::integral_constant<std::size_t, 4>());
    } else if (radix == 3) {
      pass(std::integral_constant<std::size_t, 3>());
    } else {
      pass(radix);
    }
    stride *= radix;
    std::swap(from, to);
  }
  if (from != lines) std::copy_n(from, length_, lines);
}

void Fft::Forward(Lanes* lines) const {
  if (padded_) return Convolve(lines);
  WithWidestVectors([&] { Passes(lines); });
}

void Fft::Convolve(Lanes* lines) const {
  const std::size_t size = padded_->length();
  for (std::size_t n = 0; n < size; ++n) {
    lines[n] = n < length_ ? Turned(lines[n], turns_[n]) : Lanes{};
  }
  padded_->Forward(lines);
  for (std::size_t k = 0; k < size; ++k) lines[k] = Turned(lines[k], chirp_spectrum_[k]);
  // A second forward transform is the inverse, read backwards.
  padded_->Forward(lines);
  for (std::size_t k = 1; k < length_; ++k) lines[k] = Turned(lines[size - k], turns_[k]);
}

}  // namespace thalweg
