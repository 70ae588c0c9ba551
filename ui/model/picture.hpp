#pragma once

#include "core/codec/decoder.hpp"
#include "ui/model/display_model.hpp"

#include <QImage>

namespace framescope::ui {

struct FetchedFrame {
    Frame frame;
    std::int64_t index = 0;
    std::int64_t count = 1;
};

/// One frame of a source, not yet read. Tickets of the same number give the same bytes.
struct FrameTicket {
    std::int64_t number = 0;
    std::function<Result<FetchedFrame>(const Layout&)> fetch;
};

struct PictureRequest {
    FrameTicket ticket;
    Reading reading;
    const Format* convertTo = nullptr;
    DisplaySettings display;
    std::optional<Region> visible; ///< Empty while the whole picture is fitted to the screen.
    int mipLevel = 0;              ///< The picture may be reduced by 2 to this power.
};

/// A region of the picture as screen pixels, perhaps reduced.
struct Layer {
    QImage image;
    Region region;
    int mipLevel = 0;
};

/// One frame as it is shown. Everything in the window reads from the same one, so the inspector's bits are always
/// those of the picture on screen.
struct Picture {
    PictureRequest request;
    FetchedFrame fetched;
    FrameView source;
    FrameView shown; ///< The source, or its conversion.
    std::vector<std::string> flaws;
    Display display;                   ///< With the levels that the mode came to.
    std::optional<int> stretchedDepth; ///< Set where shallow data was stretched automatically.
    Layer overview;                    ///< The whole picture, in bounded memory.
    std::optional<Layer> detail;       ///< The part on screen, where the overview is too coarse for the zoom.

    [[nodiscard]] Levels levels() const {
        return display.levels.value_or(nominalLevels(shown.format(), shown.colorimetry()));
    }
    /// The display's single bit, if this format has it.
    [[nodiscard]] std::optional<int> shownBit() const {
        return Shading(shown.format(), shown.colorimetry(), display).bitMask != 0 ? display.bit : std::nullopt;
    }
};

using PicturePtr = std::shared_ptr<const Picture>;

/// Reuses whatever of `previous` still holds.
Result<PicturePtr> renderPicture(const PictureRequest& request, const PicturePtr& previous);

/// Whether the picture's layers already cover this part of the screen at this zoom.
bool covers(const Picture& picture, const std::optional<Region>& visible, int mipLevel);

Layer decodeLayer(const FrameView& view, const Display& display, Region region, int mipLevel);

} // namespace framescope::ui
