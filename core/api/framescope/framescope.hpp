#pragma once

// The library's whole public interface. It needs only the standard library.

#include <array>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace framescope {

/// What everything here throws. Its message names the cause, then the cure.
class Failure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What is empty or zero comes from the file's sidecar, header or name, or follows from the rest.
struct SourceOptions {
    std::string format; ///< Any name that the command line takes.
    int width = 0;
    int height = 0;
    std::vector<std::int64_t> strides; ///< In bytes, for each plane.
    std::int64_t offset = 0;           ///< Bytes before the first frame.
    bool isRaw = false;                ///< Take the bytes as they are, even if they look like a header or text.
    bool isSingle = false;             ///< Leave out the files that are numbered after it.
};

struct StoredBit {
    std::int64_t byte = 0; ///< From the start of the file, or of what it unpacks to.
    int bit = 0;
};

struct StoredValue {
    std::string component; ///< Y, Cb, Cr, R, G, B, A, H, S, V, Z or Yr.
    int value = 0;
    std::vector<StoredBit> bits; ///< Where each bit of the value lies, from the lowest.
};

struct PixelReport {
    std::vector<StoredValue> values;
    std::array<int, 3> rgb{};
};

/// The frames of a file, or of a pattern such as "pattern:bars". Copies share it, and any thread may read it.
class Source {
public:
    explicit Source(const std::string& path, const SourceOptions& options = {});

    /// The V4L2 name. Compressed frames are read as RGB24.
    [[nodiscard]] std::string format() const;
    [[nodiscard]] int width() const;
    [[nodiscard]] int height() const;
    [[nodiscard]] std::int64_t frameCount() const;
    /// What a user should be told of how the file is read.
    [[nodiscard]] std::vector<std::string> remarks() const;

    /// These throw if the frame lacks bytes that they need.
    [[nodiscard]] PixelReport probe(int x, int y, std::int64_t frame = 0) const;
    /// Rows of 0xAARRGGBB, opaque.
    [[nodiscard]] std::vector<std::uint32_t> pixels(std::int64_t frame = 0) const;
    /// In tight rows of another format.
    [[nodiscard]] std::vector<std::uint8_t> converted(const std::string& format, std::int64_t frame = 0) const;

private:
    struct State;
    std::shared_ptr<const State> m_state;
};

/// Of every uncompressed format.
std::vector<std::string> formatNames();

} // namespace framescope
#pragma GCC visibility pop
