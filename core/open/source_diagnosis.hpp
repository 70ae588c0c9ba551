// Diagnosis of a frame within its source, for the command line and the window.
#pragma once

#include "core/analysis/diagnose.hpp"
#include "core/input/clip.hpp"

namespace framescope {

/// What a diagnosis keeps of some frames in a row.
class FrameSequence {
public:
    /// An error is why the frame cannot be read, with its number.
    void add(std::int64_t index, const Result<FrameView>& view);
    [[nodiscard]] bool isFull() const { return m_added >= framesInSequence; }

    std::vector<std::size_t> digests;
    std::vector<std::pair<std::int64_t, std::string>> damage; ///< By frame.

private:
    int m_added = 0;
};

/// Reads on from a frame of a clip, past any that are damaged.
FrameSequence sequenceFrom(const Clip& clip, const Reading& reading, std::int64_t index);

/// Judges one frame. Damage to the others of its sequence is only a note. `clip` is null for a live source.
std::vector<Finding> diagnoseFrame(const FrameView& view, std::int64_t index, const FrameSequence& sequence,
                                   const Clip* clip, const Layout& layout);

} // namespace framescope
