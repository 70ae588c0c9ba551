#pragma once

#include "core/base/byte_source.hpp"
#include "core/frame/read_options.hpp"

namespace framescope {

struct ClipInfo {
    enum class Kind : std::uint8_t { RawFile, Recording, Container, Picture, Pattern };

    Kind kind = Kind::RawFile;
    ReadOptions stated; ///< By its sidecar or header.
    std::string origin; ///< For the user: what it is and where its layout comes from.
    std::optional<double> framesPerSecond;
    std::vector<std::string> warnings;
    std::vector<std::string> notes;      ///< How it is read, where that could have been otherwise.
    ReadOptions named;                   ///< By its file's name, where that may count.
    std::string nameDoubt;               ///< Why the name leaves out a format or a size that is needed.
    std::optional<Error> sidecarProblem; ///< The bytes can still be read if the user gives their layout.
    bool isDecoded = false;              ///< Its frames are not the bytes that the file stores.
    bool isUnpacked = false;  ///< They are the frame's true bytes, but the file holds them as text or compressed.
    bool marksFrames = false; ///< The file says where each frame lies, and no layout can change that.
    bool isCutOff = false;    ///< Only the start of a stream, whose length says nothing.
    std::int64_t files = 1;   ///< More in a numbered series.
};

/// A source whose frames can be read in any order, from any thread.
class Clip {
public:
    Clip() = default;
    Clip(const Clip&) = delete;
    Clip& operator=(const Clip&) = delete;
    virtual ~Clip() = default;

    [[nodiscard]] virtual const ClipInfo& info() const = 0;
    /// At least 1. The last frame may be short.
    [[nodiscard]] virtual Result<std::int64_t> frameCount(const Layout& layout) const = 0;
    [[nodiscard]] Result<Frame> read(std::int64_t index, const Layout& layout) const;
    /// The length of the file, if it is the layout alone that cuts it into frames.
    [[nodiscard]] virtual std::optional<std::int64_t> lengthCutBy(const Layout& /*layout*/) const {
        return std::nullopt;
    }
    /// What a guess at the layout looks at. Valid while the clip is.
    [[nodiscard]] virtual std::optional<ByteSource> bytes() const { return std::nullopt; }

private:
    [[nodiscard]] virtual Result<Frame> readFrame(std::int64_t index, const Layout& layout) const = 0;
};

/// For sources that mark their own frames, where the layout's offset counts within each frame.
Result<Frame> withinFrame(const Frame& frame, const Layout& layout);

} // namespace framescope
