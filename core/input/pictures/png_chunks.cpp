#include "core/input/pictures/png_chunks.hpp"

#include "core/base/text.hpp"
#include "core/input/limits.hpp"

#include <algorithm>
#include <zlib.h>

namespace framescope {
namespace {

class PngScan {
public:
    explicit PngScan(const File& file) : m_file(&file), m_size(file.size()) {}

    /// From a signature to the end of its picture or animation. Returns where that is.
    Result<std::int64_t> scanOne(std::int64_t start) {
        m_heading = std::make_shared<std::vector<PngChunk>>();
        m_firstFrame = index.frames.size();
        m_announced = 0;
        m_nextSequence = 0;
        std::int64_t previous = start + 1;
        std::int64_t position = start + std::ssize(pngSignature);
        while (position < m_size && std::ssize(index.frames) < mostMarkedFrames) {
            FS_TRY(chunk, chunkAt(position));
            if (!chunk) {
                // Lost bytes make the chunk before run over what follows it.
                FS_TRY(nextFile, m_file->find(pngSignature, previous, m_size));
                FS_TRY(control, m_file->find("fcTL", previous + PngChunk::headBytes, nextFile.value_or(m_size)));
                position = control ? *control - 4 : nextFile.value_or(m_size);
                previous = position;
                if (!control) {
                    break;
                }
                continue;
            }
            previous = position;
            position = chunk->end();
            if (chunk->type == "IEND") {
                break;
            }
            FS_CHECK(take(*chunk));
        }
        addLostFrames();
        return position;
    }

    PngIndex index;

private:
    [[nodiscard]] Result<std::optional<PngChunk>> chunkAt(std::int64_t position) const {
        FS_TRY(head, m_file->read(position, PngChunk::headBytes));
        if (std::ssize(head) < PngChunk::headBytes) {
            return std::nullopt;
        }
        PngChunk chunk{position, bigEndianAt(head, 0, 4), std::string(textOf(head).substr(4))};
        const bool isNamed = std::ranges::all_of(upperCase(chunk.type), [](char c) { return c >= 'A' && c <= 'Z'; });
        if (!isNamed || chunk.end() > m_size) {
            return std::nullopt;
        }
        return chunk;
    }

    [[nodiscard]] Result<std::int64_t> firstNumberOf(const PngChunk& chunk) const {
        FS_TRY(bytes, m_file->read(chunk.position + PngChunk::headBytes, 4));
        return bytes.size() == 4 ? bigEndianAt(bytes, 0, 4) : 0;
    }

    [[nodiscard]] bool hasFrame() const { return index.frames.size() > m_firstFrame; }

    Status take(const PngChunk& chunk) {
        if (chunk.type == "IHDR" || chunk.type == "PLTE" || chunk.type == "tRNS") {
            m_heading->push_back(chunk);
        } else if (chunk.type == "IDAT") {
            if (!hasFrame()) {
                index.frames.push_back({m_heading});
            }
            index.frames.back().data.push_back(chunk);
        } else if (chunk.type == "acTL") {
            FS_TRY(count, firstNumberOf(chunk));
            m_announced = count;
        } else if (chunk.type == "fcTL" || chunk.type == "fdAT") {
            FS_TRY(sequence, firstNumberOf(chunk));
            takeAnimationChunk(chunk, sequence);
        }
        return {};
    }

    void takeAnimationChunk(const PngChunk& chunk, std::int64_t sequence) {
        const bool followsOn = sequence == m_nextSequence && hasFrame();
        m_nextSequence = sequence + 1;
        if (chunk.type == "fcTL") {
            index.frames.push_back({m_heading, chunk});
        } else if (!followsOn) {
            // The fcTL before it is lost, and with it where this data belongs.
            index.frames.push_back({m_heading, PngChunk{}});
        } else if (index.frames.back().control && index.frames.back().control->length != 0) {
            index.frames.back().data.push_back(chunk);
        }
    }

    void addLostFrames() {
        // Past this many, the count is more likely damaged than the frames lost.
        constexpr std::int64_t mostLostFrames = 10'000;
        const bool hasStill = hasFrame() && !index.frames[m_firstFrame].control;
        const std::int64_t found = static_cast<std::int64_t>(index.frames.size() - m_firstFrame) - (hasStill ? 1 : 0);
        if (hasStill && found > 0) {
            index.notes.push_back(
                fmt::format("Frame {} is the still that other programs show in place of the animation.", m_firstFrame));
        }
        const std::int64_t lost = std::clamp<std::int64_t>(m_announced - found, hasFrame() ? 0 : 1, mostLostFrames);
        index.frames.insert(index.frames.end(), lost, {m_heading, PngChunk{}});
    }

    const File* m_file;
    std::int64_t m_size;
    std::shared_ptr<std::vector<PngChunk>> m_heading;
    std::size_t m_firstFrame = 0;
    std::int64_t m_announced = 0;
    std::int64_t m_nextSequence = 0;
};

} // namespace

Result<PngIndex> indexPng(const File& file) {
    PngScan scan(file);
    const std::int64_t size = file.size();
    std::int64_t start = 0;
    while (start < size) {
        if (std::ssize(scan.index.frames) >= mostMarkedFrames) {
            return fail(ErrorCode::Unsupported, "{} has more frames than the limit of {}. Split it.",
                        inQuotes(file.path().string()), mostMarkedFrames);
        }
        FS_TRY(gapStart, scan.scanOne(start));
        FS_TRY(next, file.find(pngSignature, gapStart, size));
        start = next.value_or(size);
        FS_TRY(lostEnd, file.find("IEND", gapStart, start));
        if (lostEnd) {
            // A whole file whose signature is destroyed.
            scan.index.frames.push_back({std::make_shared<std::vector<PngChunk>>()});
        } else if (start > gapStart) {
            scan.index.omissions.resize(1, fmt::format("The {} from byte {} on belong to no picture, and are left out.",
                                                       counted(start - gapStart, "byte"), gapStart));
        }
    }
    return std::move(scan.index);
}

Result<Bytes> readPngChunk(const File& file, const PngChunk& chunk) {
    constexpr std::int64_t typeBytes = 4;
    const std::int64_t checked = typeBytes + chunk.length;
    FS_TRY(bytes, file.read(chunk.position + PngChunk::headBytes - typeBytes, checked + PngChunk::checksumBytes));
    if (std::ssize(bytes) < checked + PngChunk::checksumBytes) {
        return fail(ErrorCode::Corrupt, "it is cut short");
    }
    if (static_cast<std::int64_t>(crc32_z(0, bytes.data(), checked)) !=
        bigEndianAt(bytes, checked, PngChunk::checksumBytes)) {
        return fail(ErrorCode::Corrupt, "the checksum of the chunk at byte {} is wrong", chunk.position);
    }
    return Bytes(bytes.begin() + typeBytes, bytes.begin() + checked);
}

} // namespace framescope
