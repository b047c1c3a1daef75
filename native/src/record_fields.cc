// Decodes and copies the fields of fixed-length records, such as those of LAS and binary PLY.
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

// The places of `count` among so many records, or null for the first ones.
const std::uint32_t* RowsOf(const Arguments& arguments, size_t count, size_t records) {
  const std::uint32_t* rows =
      arguments.Has("rows") ? arguments.Array<std::uint32_t>("rows", count) : nullptr;
  const size_t needed = rows && count ? *std::max_element(rows, rows + count) + size_t{1} : count;
  arguments.Require(needed <= records, "there are too few records");
  return rows;
}

// `stored` gives the number that starts at a byte, and is `size` bytes long.
template <class Stored>
void Decode(const Arguments& arguments, size_t size, const Stored& stored) {
  const size_t step = arguments.Count("recordLength"), at = arguments.Count("at");
  arguments.Require(at + size <= step, "the field lies outside the record");
  const size_t length = arguments.Length("records"), count = arguments.Length("values");
  const std::uint8_t* first = arguments.Array<std::uint8_t>("records", length);
  double* values = arguments.Array<double>("values", count);
  const std::uint32_t* rows = RowsOf(arguments, count, length / step);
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

Napi::Value CopyStretch(const Arguments& arguments) {
  const size_t length = arguments.Count("length");
  const size_t from_step = arguments.Count("fromStep"), from_at = arguments.Count("fromAt");
  const size_t to_step = arguments.Count("toStep"), to_at = arguments.Count("toAt");
  if (length == 0) return arguments.env().Undefined();
  arguments.Require(from_at + length <= from_step && to_at + length <= to_step,
                    "the stretch lies outside the record");
  const size_t from_bytes = arguments.Length("from"), to_bytes = arguments.Length("to");
  const std::uint8_t* from = arguments.Array<std::uint8_t>("from", from_bytes);
  std::uint8_t* to = arguments.Array<std::uint8_t>("to", to_bytes);
  const size_t count = to_bytes / to_step;
  const std::uint32_t* rows = RowsOf(arguments, count, from_bytes / from_step);
  for (size_t i = 0; i < count; ++i) {
    std::memcpy(to + i * to_step + to_at, from + (rows ? rows[i] : i) * from_step + from_at,
                length);
  }
  return arguments.env().Undefined();
}

const Kernel kCopyStretch("copyRecordStretch", CopyStretch);
const Kernel kDecodeField("decodeRecordField", DecodeField);

}  // namespace
}  // namespace thalweg
