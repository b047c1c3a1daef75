// Decodes damaged LAZ chunks and tables, from a fixed seed. Every buffer is exactly as long as the
// decoder is told, so AddressSanitizer sees a step of one byte too far.
#include <cstdio>
#include <cstdlib>
#include <random>

#include "laz/chunk.h"

using namespace thalweg::laz;

namespace {

std::mt19937 engine;

std::size_t Below(std::size_t count) { return engine() % count; }

Shape AnyShape() {
  constexpr std::size_t kLengths[] = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
  const std::size_t format = Below(11);
  return Shape(format, kLengths[format] + (Below(3) ? 0 : Below(6)));
}

Bytes RecordsOf(const Shape& shape, std::size_t points) {
  Bytes records(points * shape.length);
  const std::size_t calm = 1 + Below(30);
  for (std::size_t i = 0; i < records.size(); ++i) {
    const bool changes = i < shape.length || Below(calm) == 0;
    records[i] = changes ? static_cast<std::uint8_t>(engine()) : records[i - shape.length];
  }
  return records;
}

Bytes Damaged(Bytes bytes) {
  for (std::size_t changes = Below(5); changes > 0; --changes) {
    // The lengths of the layers lie near the start.
    const std::size_t at =
        Below(Below(2) ? bytes.size() : std::min<std::size_t>(bytes.size(), 140));
    const std::size_t end = std::min(bytes.size(), at + (Below(4) ? 1 : Below(300)));
    const std::uint8_t values[] = {0, 255, static_cast<std::uint8_t>(engine())};
    std::fill(bytes.begin() + at, bytes.begin() + end, values[Below(3)]);
  }
  return Bytes(bytes.begin(), Below(4) ? bytes.end() : bytes.begin() + Below(bytes.size()));
}

void Require(bool condition, const char* message) {
  if (condition) return;
  std::fprintf(stderr, "%s\n", message);
  std::exit(1);
}

// Says whether the decoder noticed the damage.
bool DecodeDamagedChunk(const Shape& written, const Bytes& chunk, std::size_t points) {
  // The header may be damaged too.
  Shape shape = Below(8) ? written : AnyShape();
  shape.plain_channels = Below(4) == 0;
  if (Below(8) == 0) points = Below(20 * points);
  const Bytes packed = Damaged(chunk);
  Bytes records(points * shape.length);
  const auto skipped = static_cast<std::uint32_t>(Below(4) ? 0 : engine());
  const Decoded read =
      DecodeChunk(shape, packed.data(), packed.size(), skipped, records.data(), points);
  Require(read.points <= points && read.bytes <= packed.size(), "more was read than there is");
  return read.points < points;
}

void DecodeDamagedTable() {
  std::vector<std::uint32_t> lengths(1 + Below(50));
  for (std::uint32_t& length : lengths) length = static_cast<std::uint32_t>(engine() >> Below(32));
  const Bytes packed = Damaged(EncodeTable(lengths.data(), lengths.size()));
  std::vector<std::uint32_t> bytes(Below(100)), points(bytes.size());
  DecodeTable(packed.data(), packed.size(), bytes.data(), Below(2) ? points.data() : nullptr,
              bytes.size());
}

}  // namespace

// laz-fuzz SEED CHUNKS
int main(int, char** arguments) {
  engine.seed(static_cast<unsigned>(std::atoi(arguments[1])));
  int decoded = 0, noticed = 0;
  for (int chunks = std::atoi(arguments[2]); chunks > 0; --chunks) {
    const Shape shape = AnyShape();
    const std::size_t points = 1 + Below(200);
    const Bytes records = RecordsOf(shape, points);
    const Bytes chunk = EncodeChunk(shape, records.data(), points);
    Bytes again(records.size());
    DecodeChunk(shape, chunk.data(), chunk.size(), 0, again.data(), points);
    Require(again == records, "a sound chunk did not come back");
    for (int i = 0; i < 10; ++i, ++decoded) noticed += DecodeDamagedChunk(shape, chunk, points);
    DecodeDamagedTable();
  }
  std::printf("{\"decoded\": %d, \"noticed\": %d}\n", decoded, noticed);
}
