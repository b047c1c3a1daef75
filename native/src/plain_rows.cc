// Reads lines of a text table for as long as they hold nothing but plain numbers where numbers are
// wanted. It decides nothing: at the first line that needs any judgement, it stops.
#include <algorithm>
#include <atomic>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <vector>

#include "kernel.h"

namespace thalweg {
namespace {

using std::size_t;
using Text = const std::uint8_t*;

constexpr size_t kSliceBytes = 1 << 15;

// These are exact, so one division of a whole number below 2^53 rounds rightly (Clinger 1990).
constexpr double kPowersOfTen[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

inline bool IsDigit(std::uint8_t byte) { return static_cast<unsigned>(byte - '0') < 10; }

inline Text ReadDigits(Text at, std::uint64_t& digits) {
  for (; IsDigit(*at); ++at) digits = digits * 10 + (*at - '0');
  return at;
}

// For what one division cannot give exactly. False where the library lacks the means.
bool ReadLongNumber([[maybe_unused]] Text first, [[maybe_unused]] Text end,
                    [[maybe_unused]] double& value) {
#ifdef __cpp_lib_to_chars
  char text[48];
  if (end - first > static_cast<std::ptrdiff_t>(sizeof text)) return false;
  char* last = std::replace_copy(first, end, text, ',', '.');
  return std::from_chars(text, last, value).ec == std::errc();
#else
  return false;
#endif
}

// Gives the end of the number, or null if it is no plain one. A `mark` of 0 allows only whole ones.
inline Text ReadNumber(Text at, std::uint8_t mark, double& value) {
  const bool negative = *at == '-';
  const Text first = at + negative;
  std::uint64_t digits = 0;
  at = ReadDigits(first, digits);
  if (at == first || (*first == '0' && at - first > 1)) return nullptr;
  std::ptrdiff_t decimals = 0;
  if (mark != 0 && *at == mark) {
    const Text fraction = at + 1;
    at = ReadDigits(fraction, digits);
    decimals = at - fraction;
  }
  bool is_short = at - first < 20 && digits < std::uint64_t{1} << 53;
  if ((*at | 0x20) == 'e') {
    const Text exponent = at + 1 + (at[1] == '-' || at[1] == '+');
    at = ReadDigits(exponent, digits);
    if (at == exponent) return nullptr;
    is_short = false;
  }
  if (is_short) {
    value = static_cast<double>(static_cast<std::int64_t>(digits)) / kPowersOfTen[decimals];
  } else if (!ReadLongNumber(first, at, value)) {
    return nullptr;
  }
  if (negative) value = -value;
  return at;
}

struct Reader {
  std::uint8_t separator;
  size_t width;
  const std::int32_t* targets;
  const std::uint8_t* marks;
  const double *stops, *stops_end;
  double* values;
  size_t room;

  bool Parts(std::uint8_t byte) const {
    return byte == separator || (separator == ' ' && byte == '\t');
  }

  Text AfterSpaces(Text at) const {
    while (*at == ' ' || (separator == ' ' && *at == '\t')) ++at;
    return at;
  }

  // Gives the start of the next line, or null if this one is not plain.
  Text ReadLine(Text at, size_t row) const {
    at = AfterSpaces(at);
    if (!IsDigit(at[*at == '-'])) return nullptr;
    for (size_t cell = 0;;) {
      if (const std::int32_t target = targets[cell]; target >= 0) {
        double value;
        at = ReadNumber(at, marks[target] == separator ? 0 : marks[target], value);
        if (!at || std::find(stops, stops_end, value) != stops_end) return nullptr;
        values[static_cast<size_t>(target) * room + row] = value;
      } else {
        if (*at == '"' || (separator == ' ' && *at <= '\r')) return nullptr;
        while (!Parts(*at) && *at > '\r') ++at;
      }
      if (++cell == width) break;
      if (!Parts(*at)) return nullptr;
      at = AfterSpaces(at + 1);
    }
    if (separator == ' ') at = AfterSpaces(at);
    at += *at == '\r';
    return *at == '\n' ? at + 1 : nullptr;
  }
};

// Whole lines, and the row that the first of them becomes. Reading moves both on.
struct Slice {
  Text at, end;
  size_t row;

  bool Read(const Reader& reader) {
    Text line = at;
    size_t next_row = row;
    for (Text next; line < end && next_row < reader.room; line = next, ++next_row) {
      if (!(next = reader.ReadLine(line, next_row))) break;
    }
    at = line;
    row = next_row;
    return at == end;
  }
};

Text SliceEnd(Text start, Text end) {
  if (static_cast<size_t>(end - start) <= kSliceBytes) return end;
  return std::find(start + kSliceBytes, end, '\n') + 1;
}

// Gives the slice in which reading stopped.
Slice ReadLines(const Reader& reader, Text start, Text end) {
  // Many runs are short. Only after a long one is it worth finding where further lines start.
  Slice first{start, SliceEnd(start, end), 0};
  if (!first.Read(reader) || first.at == end) return first;

  std::vector<Slice> slices;
  for (Slice last = first; last.end < end;) {
    const size_t row = last.row + static_cast<size_t>(std::count(last.at, last.end, '\n'));
    slices.push_back(last = {last.end, SliceEnd(last.end, end), row});
    if (row >= reader.room) break;
  }
  std::atomic<size_t> stopped{slices.size()};
  ParallelFor(slices.size(), 1, [&](size_t index, size_t) {
    if (index < stopped && !slices[index].Read(reader)) stopped = index;
  });
  return *std::find_if(slices.begin(), slices.end() - 1,
                       [](const Slice& slice) { return slice.at != slice.end; });
}

Napi::Value ReadPlainRows(const Arguments& arguments) {
  const size_t length = arguments.Length("lines"), width = arguments.Length("targets");
  const size_t columns = arguments.Length("marks"), room = arguments.Count("room");
  const size_t stop_count = arguments.Length("stops");
  const Text lines = arguments.Array<std::uint8_t>("lines", length);
  const double* stops = arguments.Array<double>("stops", stop_count);
  const Reader reader{static_cast<std::uint8_t>(arguments.Count("separator")),
                      width,
                      arguments.Array<std::int32_t>("targets", width),
                      arguments.Array<std::uint8_t>("marks", columns),
                      stops,
                      stops + stop_count,
                      arguments.Array<double>("values", columns * room),
                      room};
  // These keep every scan within its line.
  arguments.Require(length > 0 && lines[length - 1] == '\n', "lines must end with a line feed");
  arguments.Require(reader.separator != '\n' && width > 0, "a line must have cells");
  for (size_t i = 0; i < columns; ++i) {
    arguments.Require(reader.marks[i] != '\n', "a line feed is no decimal mark");
  }
  for (size_t i = 0; i < width; ++i) {
    arguments.Require(reader.targets[i] < static_cast<std::int64_t>(columns), "no such column");
  }
  const Slice last = ReadLines(reader, lines, lines + length);
  Napi::Object read = Napi::Object::New(arguments.env());
  read.Set("rows", static_cast<double>(last.row));
  read.Set("bytes", static_cast<double>(last.at - lines));
  return read;
}

const Kernel kReadPlainRows("readPlainRows", ReadPlainRows);

}  // namespace
}  // namespace thalweg
