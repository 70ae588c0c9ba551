// Which chunks of a PNG file make up each of its pictures.
#pragma once

#include "core/base/file.hpp"

#include <memory>
#include <vector>

namespace framescope {

inline constexpr std::string_view pngSignature = "\x89PNG\r\n\x1a\n";

/// A chunk is its length, its type, its data and a checksum.
struct PngChunk {
    static constexpr std::int64_t headBytes = 8;
    static constexpr std::int64_t checksumBytes = 4;

    std::int64_t position = 0;
    std::int64_t length = 0; ///< Of the data.
    std::string type;

    [[nodiscard]] std::int64_t end() const { return position + headBytes + length + checksumBytes; }
};

/// One picture of a file: a still, or a frame of an animation (APNG).
struct PngFrame {
    /// IHDR, then PLTE and tRNS if there are any. The frames of an animation share them.
    std::shared_ptr<std::vector<PngChunk>> heading;
    std::optional<PngChunk> control; ///< Its fcTL. A still has none.
    std::vector<PngChunk> data;      ///< IDAT or fdAT. Empty for a frame that is lost.
};

struct PngIndex {
    std::vector<PngFrame> frames;
    std::vector<std::string> notes;
    std::vector<std::string> omissions;
};

/// Also of files that follow one another, as ffmpeg's image2pipe writes them. Only the chunks' heads are read.
Result<PngIndex> indexPng(const File& file);

/// Fails, with the cause in a few words, if the chunk is cut short or its checksum is wrong.
Result<Bytes> readPngChunk(const File& file, const PngChunk& chunk);

} // namespace framescope
