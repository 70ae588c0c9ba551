#pragma once

#include "core/base/bytes.hpp"
#include "core/format/format.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace framescope {

/// A kind of file that can be told by its first bytes.
struct FileType {
    enum class Reader : std::uint8_t { None, Png, Tiff, Pnm, Jpeg, Container };

    std::string_view name; ///< With its article, as in "a GIF picture".
    Reader reader = Reader::None;
    std::string_view advice = "Convert it to PNG, TIFF or Y4M with another program.";
    bool isCompressed = false; ///< Otherwise it may hold raw rows behind its header.

    [[nodiscard]] bool isPicture() const { return reader != Reader::None && reader != Reader::Container; }
    /// Whether reading it in this format is no mistake.
    [[nodiscard]] bool isReadAs(const Format& format) const { return reader == Reader::Jpeg && format.isCompressed(); }
};

inline constexpr std::string_view cameraRawAdvice =
    "Take its samples out first, as in `unprocessed_raw -T FILE` from LibRaw.";

/// Empty for bytes with no known signature. A raw frame can start with any bytes, so this is no proof.
std::optional<FileType> fileTypeOf(ByteSpan start);
/// Whether these few bytes begin a signature, so that more are needed to tell.
bool beginsSignature(ByteSpan start);

/// For a file that is read as raw frames all the same.
std::string rawDespiteSignature(const FileType& type, const std::string& name);
/// Why a file of a type with no reader is refused.
std::string cannotReadType(const FileType& type, const std::string& name);

} // namespace framescope
