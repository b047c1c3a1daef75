// Takes one field out of fixed-length records, such as those of LAS and binary PLY.
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>

#include "kernel.h"

namespace thalweg {
namespace {

using std::size_t;

template <class T>
T Load(const std::uint8_t* bytes, bool big_endian) {
  std::uint8_t ordered[sizeof(T)];
  if (big_endian) bytes = std::reverse_copy(bytes, bytes + sizeof(T), ordered) - sizeof(T);
  T value;
  std::memcpy(&value, bytes, sizeof(T));
  return value;
}

// `stored` gives the number that starts at a byte, and is `size` bytes long.
template <class Stored>
void Decode(const Arguments& arguments, size_t size, const Stored& stored) {
  const size_t step = arguments.Count("recordLength"), at = arguments.Count("at");
  arguments.Require(at + size <= step, "the field lies outside the record");
  const size_t length = arguments.Length("records"), count = arguments.Length("values");
  const std::uint8_t* first = arguments.Array<std::uint8_t>("records", length);
  double* values = arguments.Array<double>("values", count);
  const std::uint32_t* rows =
      arguments.Has("rows") ? arguments.Array<std::uint32_t>("rows", count) : nullptr;
  const size_t needed = rows && count ? *std::max_element(rows, rows + count) + size_t{1} : count;
  arguments.Require(needed <= length / step, "there are too few records");
  const double no_data = arguments.Number("noData");
  const double scale = arguments.Number("scale"), offset = arguments.Number("offset");
  const auto fill = [&](const auto& convert) {
    if (rows) {
      for (size_t i = 0; i < count; ++i) values[i] = convert(stored(first + rows[i] * step + at));
    } else {
      for (size_t i = 0; i < count; ++i) values[i] = convert(stored(first + i * step + at));
    }
  };
  if (!std::isnan(no_data)) {
    constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
    fill([&](double number) { return number == no_data ? kNoValue : number * scale + offset; });
  } else if (scale != 1 || offset != 0) {
    fill([&](double number) { return number * scale + offset; });
  } else {
    fill([](double number) { return number; });
  }
}

template <class T>
void DecodeType(const Arguments& arguments) {
  if (arguments.Flag("bigEndian")) {
    Decode(arguments, sizeof(T), [](const std::uint8_t* at) { return double(Load<T>(at, true)); });
  } else {
    Decode(arguments, sizeof(T), [](const std::uint8_t* at) { return double(Load<T>(at, false)); });
  }
}

void DecodeBits(const Arguments& arguments) {
  const size_t shift = arguments.Count("shift") & 7;
  const auto mask = static_cast<int>(arguments.Count("mask") & 255);
  Decode(arguments, 1, [=](const std::uint8_t* at) { return double(*at >> shift & mask); });
}

Napi::Value DecodeField(const Arguments& arguments) {
  static constexpr void (*kTypes[])(const Arguments&) = {DecodeBits,
                                                         DecodeType<std::int8_t>,
                                                         DecodeType<std::uint16_t>,
                                                         DecodeType<std::int16_t>,
                                                         DecodeType<std::uint32_t>,
                                                         DecodeType<std::int32_t>,
                                                         DecodeType<std::uint64_t>,
                                                         DecodeType<std::int64_t>,
                                                         DecodeType<float>,
                                                         DecodeType<double>};
  const size_t type = arguments.Count("type");
  arguments.Require(type < std::size(kTypes), "there is no such type");
  kTypes[type](arguments);
  return arguments.env().Undefined();
}

const Kernel kDecodeField("decodeRecordField", DecodeField);

}  // namespace
}  // namespace thalweg
