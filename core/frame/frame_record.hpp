#pragma once

#include "core/frame/frame.hpp"

namespace framescope {

/// Where one frame lies in a file whose frames differ in length, and what is known of it.
struct FrameRecord {
    std::int64_t position = 0;
    std::int64_t length = 0;
    std::vector<std::int64_t> bufferSizes;
    std::optional<CaptureInfo> capture;
    std::shared_ptr<const Layout> ownLayout; ///< As in Frame.
    std::string damage;                      ///< As in Frame. With a length of zero, the frame cannot be read.

    [[nodiscard]] std::int64_t end() const { return position + length; }
    bool operator==(const FrameRecord&) const = default;
};

} // namespace framescope
