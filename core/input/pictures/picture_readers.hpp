// What picture.cpp needs from each type of file.
#pragma once

#include "core/base/file.hpp"
#include "core/frame/frame_record.hpp"
#include "core/input/clip.hpp"

#include <functional>

namespace framescope {

/// The values that a picture stores, in the nearest format of ours. Words are little-endian.
struct DecodedPicture {
    Reading reading;
    Bytes bytes;
    std::string damage; ///< As in Frame.
};

/// Of grey (1), RGB (3) or RGBA (4) samples of up to 16 bits, each at the bottom of a byte or a word of its own.
Layout layoutOfSamples(Size size, int channels, int depth);

/// The pictures of a file that must be decoded.
struct PictureSet {
    std::int64_t count = 0;
    /// Called by one thread at a time.
    std::function<Result<DecodedPicture>(std::int64_t index)> decode;
    std::vector<std::string> notes;     ///< As in ClipInfo.
    std::vector<std::string> omissions; ///< As in ClipInfo.
};

Result<PictureSet> readPng(const std::shared_ptr<const File>& file);
Result<PictureSet> readTiff(const std::shared_ptr<const File>& file);

/// The samples of a binary PGM or PPM are raw frames behind headers, so they are read in place. Samples written as
/// text replace the file with their bytes.
Result<std::vector<FrameRecord>> readPnm(File& file, ClipInfo& info);

} // namespace framescope
