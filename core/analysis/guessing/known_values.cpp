#include "core/analysis/guessing/known_values.hpp"

#include "core/base/text.hpp"
#include "core/format/table.hpp"

#include <algorithm>
#include <vector>

namespace framescope {
namespace {

/// Whether some format has a layout with these values. The size, if it is not known, is taken to be one pixel.
Status checkSomeFormatFits(ReadOptions known) {
    known.size = known.size.value_or(Size{1, 1});
    if (known.format != nullptr) {
        FS_CHECK(known.geometry());
        return {};
    }
    for (const Format& format : usualFormats()) {
        known.format = &format;
        if (known.geometry()) {
            return {};
        }
    }
    return fail(ErrorCode::BadLayout, "No format can be read that way.");
}

} // namespace

Status checkKnownValues(const ByteSource& source, const ReadOptions& known) {
    if ((known.format != nullptr && known.format->isTiled()) || known.corrections.reordering != Reordering::None) {
        return fail(ErrorCode::Unsupported,
                    "Cannot tell: nothing is guessed of tiles or of reordered words. Give the format and the size.");
    }
    const Status fits = checkSomeFormatFits(known);
    if (!fits) {
        return fail(ErrorCode::BadLayout, "Cannot tell: no layout can have {} given. {}", namesOfKnownValues(known),
                    fits.error().message);
    }
    const std::int64_t firstRow = known.offset.value_or(0) + known.planeOffsets.value_or(PlaneValues{})[0];
    if (firstRow > 0 && firstRow >= source.length) {
        return fail(ErrorCode::BadLayout, "Cannot tell: the offset given is {}, but there are only {}.", firstRow,
                    counted(source.length, "byte"));
    }
    return {};
}

std::string namesOfKnownValues(const ReadOptions& known) {
    std::vector<std::string> names;
    for (const auto& [isKnown, name] : {std::pair{known.format != nullptr, "the format"},
                                        {known.size.has_value(), "the size"},
                                        {known.strides.has_value(), "the stride"},
                                        {known.planeOffsets.has_value(), "the plane offsets"},
                                        {known.offset.has_value(), "the offset"},
                                        {known.frameSize.has_value(), "the frame size"},
                                        {known.rowOrder.has_value(), "the row order"},
                                        {known.corrections != Corrections{}, "the corrections"}}) {
        if (isKnown) {
            names.emplace_back(name);
        }
    }
    if (names.size() < 2) {
        return joined(names, "");
    }
    const std::string last = names.back();
    names.pop_back();
    return joined(names, ", ") + " and " + last;
}

} // namespace framescope
