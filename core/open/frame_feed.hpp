#pragma once

#include "core/open/open.hpp"

#include <functional>

namespace framescope {

/// Where a feed says what it drops, changes or assumes.
struct Remarks {
    std::function<void(std::string_view)> warn;
    std::function<void(std::string_view)> note;
};

/// A source's warnings and notes.
void passOn(const ClipInfo& info, const std::string& source, const Remarks& remarks);

/// The frames of any source, in order.
class FrameFeed {
public:
    /// Gives the frame of a number, or nothing if the source ends before it. Numbers never go down.
    using Fetch = std::function<Result<std::optional<Frame>>(std::int64_t index)>;

    /// What each kind of source provides.
    struct Supply {
        ClipInfo info;
        Reading reading;
        Fetch fetch;
        /// The number of frames, once fetch has found the end. For a clip, at any time.
        std::function<std::int64_t()> count;
        /// Those that have come up since the last call. See ClipInfo.
        std::function<std::vector<std::string>()> takeOmissions;
        std::shared_ptr<const Clip> clip; ///< Null for a source that can only go forward.
        bool isEndless = false;           ///< A device has no last frame.
    };

    struct Item {
        std::int64_t index = 0;
        Frame stored;
        /// An error says by number that this frame cannot be read. Those after it still can.
        Result<FrameView> view;
    };

    /// For a file, a pattern or a pipe.
    static Result<FrameFeed> open(const SourceRequest& request, const Remarks& remarks);
    /// Checks the request's options against the supply, and passes on what is known of it.
    static Result<FrameFeed> over(Supply supply, const SourceRequest& request, const Remarks& remarks);

    [[nodiscard]] const Reading& reading() const { return m_supply.reading; }
    /// Drops the stated range for the usual one.
    void assumeRange() { m_supply.reading.colorimetry.range.reset(); }
    [[nodiscard]] const ClipInfo& info() const { return m_supply.info; }
    [[nodiscard]] const std::shared_ptr<const Clip>& clip() const { return m_supply.clip; }
    /// Empty for a source that can only go forward.
    [[nodiscard]] std::optional<std::int64_t> frameCount() const;
    [[nodiscard]] bool isEndless() const { return m_supply.isEndless; }
    /// What has been left out of the frames so far.
    [[nodiscard]] const std::vector<std::string>& omissions() const { return m_omissions; }

    /// Before the first frame is read.
    void startAt(std::int64_t index) { m_next = index; }
    [[nodiscard]] std::int64_t nextIndex() const { return m_next; }
    /// Empty after the last frame. An error ends the source, and so does the lack of the first frame asked for.
    Result<std::optional<Item>> next();
    /// The next frame, which must exist and be readable.
    Result<FrameView> one();

private:
    FrameFeed(Supply supply, SourceRequest request, Remarks remarks)
        : m_supply(std::move(supply)), m_request(std::move(request)), m_remarks(std::move(remarks)) {}
    void collectOmissions();

    Supply m_supply;
    SourceRequest m_request;
    Remarks m_remarks;
    std::vector<std::string> m_omissions;
    std::int64_t m_next = 0;
    bool m_hasStarted = false;
    bool m_hasCheckedFrame = false;
};

/// Fails if the format or the size is missing, or if the layout is impossible. `doubt` is why a name did not give them.
Result<Reading> checkedReading(const ReadOptions& options, const std::string& source, const std::string& doubt = {});

/// Sets the fetch and the count of a source that can only go forward. `next` is empty at its end.
void supplyInOrder(FrameFeed::Supply& supply, std::function<Result<std::optional<Frame>>()> next);

} // namespace framescope
