#pragma once

#include "core/base/file.hpp"

#include <functional>

namespace framescope {

/// Bytes of any length, of which an analysis reads a bounded part.
struct ByteSource {
    std::int64_t length = 0;
    /// Fewer bytes at the end, or where reading fails.
    std::function<Bytes(std::int64_t position, std::int64_t count)> read;
    /// False for the start of a stream, whose length says nothing about its frames.
    bool isWhole = true;

    /// The file must outlive it.
    static ByteSource of(const File& file) {
        return {file.size(), [&file](std::int64_t position, std::int64_t count) {
                    return file.read(position, count).value_or(Bytes());
                }};
    }

    /// The bytes must outlive it.
    static ByteSource over(ByteSpan bytes) {
        return {std::ssize(bytes), [bytes](std::int64_t position, std::int64_t count) {
                    const ByteSpan rest = bytes.subspan(std::min(position, std::ssize(bytes)));
                    return Bytes(rest.begin(), rest.begin() + std::min(count, std::ssize(rest)));
                }};
    }
};

} // namespace framescope
