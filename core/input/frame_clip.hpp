#pragma once

#include "core/input/clip.hpp"

namespace framescope {

/// One frame that is already in memory.
class FrameClip final : public Clip {
public:
    FrameClip(Frame frame, ClipInfo info) : m_frame(std::move(frame)), m_info(std::move(info)) {}

    [[nodiscard]] const ClipInfo& info() const override { return m_info; }
    [[nodiscard]] Result<std::int64_t> frameCount(const Layout& /*layout*/) const override { return 1; }

private:
    [[nodiscard]] Result<Frame> readFrame(std::int64_t /*index*/, const Layout& layout) const override {
        return withinFrame(m_frame, layout);
    }

    Frame m_frame;
    ClipInfo m_info;
};

} // namespace framescope
