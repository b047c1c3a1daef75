// The LAZ codec as kernels. Chunks are independent, so each is a task in the background, which
// JavaScript knows by a ticket. A task works on copies, so no array has to outlive a call.
#include <algorithm>
#include <unordered_map>

#include "background.h"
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

struct Outcome {
  Bytes bytes;
  Decoded read{};
};

struct Ticket {
  std::shared_ptr<BackgroundTask> task;
  std::shared_ptr<const Outcome> outcome;
};

thread_local std::unordered_map<size_t, Ticket> tickets;
thread_local uint32_t last_ticket = 0;

template <class Work>
Napi::Value Start(const Arguments& arguments, const char* input, Work work) {
  const size_t size = arguments.Length(input);
  const uint8_t* given = arguments.Array<uint8_t>(input, size);
  const auto outcome = std::make_shared<Outcome>();
  auto task = [=, bytes = Bytes(given, given + size)] { *outcome = work(bytes); };
  tickets[++last_ticket] = {StartInBackground(std::move(task)), outcome};
  return Napi::Number::New(arguments.env(), last_ticket);
}

std::shared_ptr<const Outcome> Finish(const Arguments& arguments) {
  const auto entry = tickets.extract(arguments.Count("ticket"));
  arguments.Require(!entry.empty(), "there is no such ticket");
  Await(*entry.mapped().task);
  return entry.mapped().outcome;
}

Napi::Value Abandon(const Arguments& arguments) {
  tickets.erase(arguments.Count("ticket"));
  return arguments.env().Undefined();
}

Napi::Value StartDecoding(const Arguments& arguments) {
  Shape shape(arguments.Count("format"), arguments.Count("recordLength"));
  shape.plain_channels = arguments.Flag("plainChannels");
  const size_t points = arguments.Count("points");
  const auto skipped = static_cast<uint32_t>(arguments.Count("skippedLayers"));
  return Start(arguments, "packed", [=](const Bytes& packed) {
    Outcome outcome{Bytes(points * shape.length)};
    outcome.read =
        DecodeChunk(shape, packed.data(), packed.size(), skipped, outcome.bytes.data(), points);
    return outcome;
  });
}

Napi::Value FinishDecoding(const Arguments& arguments) {
  const auto outcome = Finish(arguments);
  const Bytes& records = outcome->bytes;
  std::copy(records.begin(), records.end(), arguments.Array<uint8_t>("records", records.size()));
  Napi::Object read = Napi::Object::New(arguments.env());
  read.Set("points", static_cast<double>(outcome->read.points));
  read.Set("bytes", static_cast<double>(outcome->read.bytes));
  return read;
}

Napi::Value StartEncoding(const Arguments& arguments) {
  const Shape shape(arguments.Count("format"), arguments.Count("recordLength"));
  const size_t size = arguments.Length("records");
  arguments.Require(size > 0 && size % shape.length == 0, "records has the wrong length");
  return Start(arguments, "records", [=](const Bytes& records) {
    return Outcome{EncodeChunk(shape, records.data(), size / shape.length)};
  });
}

Napi::Value FinishEncoding(const Arguments& arguments) {
  return BufferOf(arguments, Finish(arguments)->bytes);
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

const Kernel kStartDecoding("lazStartDecoding", StartDecoding);
const Kernel kDecode("lazDecode", FinishDecoding);
const Kernel kStartEncoding("lazStartEncoding", StartEncoding);
const Kernel kEncode("lazEncode", FinishEncoding);
const Kernel kAbandon("lazAbandon", Abandon);
const Kernel kDecodeTable("lazDecodeTable", DecodeChunkTable);
const Kernel kEncodeTable("lazEncodeTable", EncodeChunkTable);

}  // namespace
}  // namespace thalweg::laz
