#include "core/open/option_checks.hpp"

namespace framescope {
namespace {

/// The first option that means nothing for a compressed frame, or nothing.
std::string_view optionUnfitForJpeg(const ReadOptions& typed) {
    const Corrections& corrections = typed.corrections;
    const std::initializer_list<std::pair<bool, std::string_view>> options = {
        {typed.strides.has_value(), "--stride"},
        {typed.planeOffsets.has_value(), "--plane-offsets"},
        {typed.rowOrder.value_or(RowOrder::TopDown) != RowOrder::TopDown, "--row-order"},
        {corrections.swapBytes, "--swap-bytes"},
        {corrections.bits.has_value(), "--bits"},
        {corrections.shift.has_value(), "--shift"},
        {!corrections.swapBits.empty(), "--swap-bits"},
        {corrections.isSigned, "--signed"},
        {corrections.mosaic.has_value(), "--mosaic"},
        {corrections.reordering != Reordering::None, "--reorder"},
        {typed.colorimetry.matrixInUse() != Matrix::Bt601, "--matrix"},
        {typed.colorimetry.range == Range::Limited, "--range"},
    };
    for (const auto& [isGiven, name] : options) {
        if (isGiven) {
            return name;
        }
    }
    return {};
}

bool contradictsPicture(const ReadOptions& given, const ReadOptions& stated) {
    const bool bothAreJpeg = given.format != nullptr && given.format->isCompressed() && stated.format->isCompressed();
    const bool formatDiffers = given.format != nullptr && given.format != stated.format && !bothAreJpeg;
    return formatDiffers || (given.size && stated.size && given.size != stated.size);
}

std::vector<std::string> notesOnIdleOptions(const SourceRequest& request, const ClipInfo& info, const Format& format) {
    const ReadOptions& typed = request.typedOptions();
    std::vector<std::string> notes;
    if (typed.colorimetry.matrix && format.model() != ColourModel::Yuv && !format.isCompressed()) {
        notes.push_back(fmt::format("--matrix has no effect, since {} is not Y'CbCr.", format.name));
    }
    if (typed.colorimetry.hueRange && format.model() != ColourModel::Hsv) {
        notes.push_back(fmt::format("--hue-range has no effect, since {} is not HSV.", format.name));
    }
    if (request.camera != CameraChoices{} && kindOfSource(request.source) != SourceKind::Device) {
        notes.push_back(
            fmt::format("--sensor, --keep-pipeline and --mark-buffers have no effect on {}, which is not a camera.",
                        inQuotes(request.source)));
    }
    if (request.radix != 0 && !info.isList) {
        notes.emplace_back("--radix settles nothing here, since the source is not read as a list of numbers.");
    }
    return notes;
}

} // namespace

Result<std::vector<std::string>> checkOptions(const SourceRequest& request, const ClipInfo& info,
                                              const Reading& reading) {
    const ReadOptions& typed = request.typedOptions();
    const Format& format = *reading.layout.format;
    if (info.kind == ClipInfo::Kind::Picture && contradictsPicture(request.options, info.stated)) {
        return fail(ErrorCode::BadArgument,
                    "{} is a picture with its own format and size. Leave those options out (--to names a format to "
                    "convert to), or add --raw to read its bytes as they are.",
                    inQuotes(request.source));
    }
    if (const std::string_view unfit = optionUnfitForJpeg(typed); format.isCompressed() && !unfit.empty()) {
        return fail(ErrorCode::BadArgument,
                    "{} does not apply to {}, which is decoded as JPEG defines it. Leave it out, or convert the frames "
                    "to a raw format first.",
                    unfit, format.name);
    }
    if (format.model() == ColourModel::Hsv && typed.colorimetry.range == Range::Limited) {
        return fail(ErrorCode::BadArgument,
                    "--range limited does not apply to {}, which is always full range. Leave it out.", format.name);
    }
    return notesOnIdleOptions(request, info, format);
}

Status checkOptionsOnFrame(const SourceRequest& request, const ClipInfo& info, const Reading& reading,
                           const FrameView& view) {
    const ReadOptions& typed = request.typedOptions();
    if (reading.layout.format->isCompressed() && typed.size && typed.size != view.size()) {
        return fail(ErrorCode::BadArgument, "The JPEG frame is {}, and not {}. Leave --size out.", toText(view.size()),
                    toText(*typed.size));
    }
    const std::int64_t length = view.frame().size() + reading.layout.offset;
    const bool saysTheSame = typed.frameSize == length || typed.frameSize == view.frame().size();
    if (info.marksFrames && typed.frameSize && !saysTheSame) {
        return fail(ErrorCode::BadArgument,
                    "--frame-size does not apply to {}, which says itself where each frame starts. Leave it out.",
                    inQuotes(request.source));
    }
    return {};
}

} // namespace framescope
