// The LAZ codec as kernels. Chunks are independent, so each core takes whole ones.
#include <algorithm>

#include "kernel.h"
#include "laz/chunk.h"

namespace thalweg::laz {
namespace {

using std::size_t;
using std::uint32_t;
using std::uint8_t;

Napi::Value BufferOf(const Arguments& arguments, const Bytes& bytes) {
  return Napi::Buffer<uint8_t>::Copy(arguments.env(), bytes.data(), bytes.size());
}

// Where each part starts, and then where the last one ends.
std::vector<size_t> Starts(const uint32_t* sizes, size_t count) {
  std::vector<size_t> starts(count + 1);
  for (size_t i = 0; i < count; ++i) starts[i + 1] = starts[i] + sizes[i];
  return starts;
}

Napi::Value Decode(const Arguments& arguments) {
  Shape shape(arguments.Count("format"), arguments.Count("recordLength"));
  shape.plain_channels = arguments.Flag("plainChannels");
  const size_t chunks = arguments.Length("chunkBytes");
  const auto bytes = Starts(arguments.Array<uint32_t>("chunkBytes", chunks), chunks);
  const auto points = Starts(arguments.Array<uint32_t>("chunkPoints", chunks), chunks);
  arguments.Require(points.back() >> 32 == 0, "there are too many points at once");
  const uint8_t* packed = arguments.Array<uint8_t>("packed", bytes.back());
  uint8_t* records = arguments.Array<uint8_t>("records", points.back() * shape.length);
  uint32_t* points_read = arguments.Array<uint32_t>("pointsRead", chunks);
  uint32_t* bytes_read = arguments.Array<uint32_t>("bytesRead", chunks);
  const auto skipped = static_cast<uint32_t>(arguments.Count("skippedLayers"));
  ParallelFor(chunks, 1, [&](size_t i, size_t) {
    const Decoded read = DecodeChunk(shape, packed + bytes[i], bytes[i + 1] - bytes[i], skipped,
                                     records + points[i] * shape.length, points[i + 1] - points[i]);
    points_read[i] = static_cast<uint32_t>(read.points);
    bytes_read[i] = static_cast<uint32_t>(read.bytes);
  });
  return arguments.env().Undefined();
}

Napi::Value Encode(const Arguments& arguments) {
  const Shape shape(arguments.Count("format"), arguments.Count("recordLength"));
  const size_t points = arguments.Length("records") / shape.length;
  const size_t each = arguments.Count("chunkPoints");
  arguments.Require(each > 0, "chunkPoints must be above 0");
  const uint8_t* records = arguments.Array<uint8_t>("records", points * shape.length);
  std::vector<Bytes> chunks((points + each - 1) / each);
  ParallelFor(points, each, [&](size_t begin, size_t end) {
    chunks[begin / each] = EncodeChunk(shape, records + begin * shape.length, end - begin);
  });
  Napi::Array result = Napi::Array::New(arguments.env(), chunks.size());
  for (uint32_t i = 0; i < chunks.size(); ++i) result.Set(i, BufferOf(arguments, chunks[i]));
  return result;
}

Napi::Value DecodeChunkTable(const Arguments& arguments) {
  const size_t size = arguments.Length("packed"), chunks = arguments.Length("chunkBytes");
  uint32_t* points =
      arguments.Has("chunkPoints") ? arguments.Array<uint32_t>("chunkPoints", chunks) : nullptr;
  const bool whole = DecodeTable(arguments.Array<uint8_t>("packed", size), size,
                                 arguments.Array<uint32_t>("chunkBytes", chunks), points, chunks);
  return Napi::Boolean::New(arguments.env(), whole);
}

Napi::Value EncodeChunkTable(const Arguments& arguments) {
  const size_t chunks = arguments.Length("chunkBytes");
  return BufferOf(arguments, EncodeTable(arguments.Array<uint32_t>("chunkBytes", chunks), chunks));
}

const Kernel kDecode("lazDecode", Decode);
const Kernel kEncode("lazEncode", Encode);
const Kernel kDecodeTable("lazDecodeTable", DecodeChunkTable);
const Kernel kEncodeTable("lazEncodeTable", EncodeChunkTable);

}  // namespace
}  // namespace thalweg::laz
