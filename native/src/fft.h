// Discrete Fourier transforms of any length, of several lines at once: Stockham's self-sorting
// passes for small prime factors, and Bluestein's (1970) convolution for large ones.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace thalweg {

// One complex sample from each of kCount lines, so that every step is a vector instruction.
struct Lanes {
  static constexpr std::size_t kCount = 8;
  double re[kCount], im[kCount];
};

// The least length from `least` up that has no prime factor above 5.
std::size_t FastLength(std::size_t least);

class Fft {
 public:
  explicit Fft(std::size_t length);

  std::size_t length() const { return length_; }

  // Room for the lines. Its first `length()` entries are the samples; the rest is working space.
  std::vector<Lanes> NewLines() const;

  // Replaces the samples by the sums of x[n] exp(-2 pi i k n / length).
  void Forward(Lanes* lines) const;

 private:
  struct Turn {
    double re, im;
  };

  void Passes(Lanes* lines) const;
  void Convolve(Lanes* lines) const;

  std::size_t length_;
  std::vector<std::size_t> factors_;
  // The roots of unity, or Bluestein's chirp.
  std::vector<Turn> turns_;
  std::unique_ptr<Fft> padded_;
  std::vector<Turn> chirp_spectrum_;
};

}  // namespace thalweg
