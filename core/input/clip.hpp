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
    /// Warnings too, of parts of the source that are in no frame. With any, it has not been read whole.
    std::vector<std::string> omissions;
    std::vector<std::string> notes;      ///< How it is read, where that could have been otherwise.
    ReadOptions named;                   ///< By its file's name, where that may count.
    std::string nameDoubt;               ///< Why the name leaves out a format or a size that is needed.
    std::optional<Error> sidecarProblem; ///< The bytes can still be read if the user gives their layout.
    bool isUnpacked = false;  ///< They are the frame's true bytes, but the file holds them as text or compressed.
    bool isList = false;      ///< The text is a list of numbers, which has a radix.
    bool marksFrames = false; ///< The file says where each frame lies, and no layout can change that.
    bool isCutOff = false;    ///< Only the start of a stream, whose length says nothing.
    std::optional<std::int64_t> dataEnd;              ///< Where a header says that its frames end.
    std::shared_ptr<const PositionMap> filePositions; ///< As in Frame.
    std::int64_t bufferTrailer = 0;                   ///< As in Frame.
    std::int64_t files = 1;                           ///< More in a numbered series.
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
    /// A frame that is empty or damaged says so itself, and those after it can still be read.
    [[nodiscard]] Result<Frame> read(std::int64_t index, const Layout& layout) const;
    /// The length of the file, if it is the layout alone that cuts it into frames.
    [[nodiscard]] virtual std::optional<std::int64_t> lengthCutBy(const Layout& /*layout*/) const {
        return std::nullopt;
    }
    /// Those of info(), and any that come of this layout.
    [[nodiscard]] virtual std::vector<std::string> omissionsUnder(const Layout& /*layout*/) const {
        return info().omissions;
    }
    /// How many of the frames are in the file that the user named.
    [[nodiscard]] virtual Result<std::int64_t> framesInFirstFile(const Layout& layout) const {
        return frameCount(layout);
    }
    /// In a series, the file that holds this frame.
    [[nodiscard]] virtual std::optional<Path> fileOf(std::int64_t /*index*/, const Layout& /*layout*/) const {
        return std::nullopt;
    }
    /// What a guess at the layout looks at. Valid while the clip is.
    [[nodiscard]] virtual std::optional<ByteSource> bytes() const { return std::nullopt; }

private:
    [[nodiscard]] virtual Result<Frame> readFrame(std::int64_t index, const Layout& layout) const = 0;
};

/// For a frame that the user asked for, and the source lacks.
Error noSuchFrame(std::int64_t index, std::int64_t count);
/// "Frame 3 cannot be read. ...", the same wherever it is said.
Error unreadableFrame(std::int64_t index, const Error& cause);

/// For sources that mark their own frames, where the layout's offset counts within each frame.
Result<Frame> withinFrame(const Frame& frame, const Layout& layout);

} // namespace framescope
