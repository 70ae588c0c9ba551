#pragma once

#include "app/source_options.hpp"

namespace framescope::app {

/// The frames of any source, in order, from the one that --frame names.
class FrameFeed {
public:
    /// Gives the frame of that number, or the error PastEnd.
    using Fetch = std::function<Result<Frame>(std::int64_t index)>;

    /// Of a source that can be read in any order.
    struct Extent {
        std::int64_t frames = 0;
        std::int64_t framesInFirstFile = 0;
        std::optional<std::int64_t> fileLength; ///< Of a file that the layout cuts into frames.
    };

    static Result<FrameFeed> open(const SourceArguments& arguments);

    [[nodiscard]] const Reading& reading() const { return m_reading; }
    /// Drops the stated range for the usual one.
    void assumeRange() { m_reading.colorimetry.range.reset(); }
    /// The number of the frame that next() gave last.
    [[nodiscard]] std::int64_t index() const { return m_next - 1; }
    [[nodiscard]] const std::optional<Extent>& extent() const { return m_extent; }
    /// A device has no last frame.
    [[nodiscard]] bool isEndless() const { return m_isEndless; }

    /// Empty after the last frame; a source without even one is an error.
    Result<std::optional<FrameView>> next();
    /// The next frame, which must exist.
    Result<FrameView> one();

    FrameFeed(Reading reading, Fetch fetch, bool isEndless = false, std::optional<Extent> extent = std::nullopt)
        : m_reading(std::move(reading)), m_fetch(std::move(fetch)), m_isEndless(isEndless), m_extent(extent) {}

private:
    Reading m_reading;
    Fetch m_fetch;
    bool m_isEndless;
    std::optional<Extent> m_extent;
    std::int64_t m_next = 0;
    bool m_hasStarted = false;
};

/// Says on standard error if the frame is short, damaged or flagged by its driver.
void warnOfFlaws(const FrameView& view);

} // namespace framescope::app
