#include "core/format/table.hpp"
#include "core/format/typed_formats.hpp"
#include "core/store/output_file.hpp"
#include "core/store/sidecar.hpp"

#include <nlohmann/json.hpp>

namespace framescope {
namespace {

using OrderedJson = nlohmann::ordered_json;

std::string dumped(const OrderedJson& json, int indent) {
    return json.dump(indent, ' ', false, OrderedJson::error_handler_t::replace);
}

OrderedJson correctionsJson(const Corrections& corrections) {
    OrderedJson json = OrderedJson::object();
    if (corrections.swapBytes) {
        json["swap_bytes"] = true;
    }
    if (corrections.bits) {
        json["bits"] = *corrections.bits;
    }
    if (corrections.shift) {
        json["shift"] = *corrections.shift;
    }
    if (!corrections.swapBits.empty()) {
        json["swap_bits"] = corrections.swapBits;
    }
    if (corrections.isSigned) {
        json["signed"] = true;
    }
    if (corrections.mosaic) {
        json["mosaic"] = corrections.mosaic->text();
    }
    if (corrections.reordering != Reordering::None) {
        json["reorder"] = choiceFor(reorderingChoices, corrections.reordering).word;
    }
    return json;
}

/// The oldest that has all of it, so that an older release reads what it can, and refuses what it would misread.
int versionFor(const ReadOptions& options) {
    const bool hasTypedFormat = options.format != nullptr && isTyped(*options.format);
    return hasTypedFormat || options.corrections.mosaic || options.corrections.reordering != Reordering::None ? 2 : 1;
}

OrderedJson layoutJson(const Sidecar& sidecar) {
    const ReadOptions& options = sidecar.options;
    OrderedJson json;
    json["format"] = options.format != nullptr ? OrderedJson(options.format->name) : OrderedJson(nullptr);
    json["fourcc"] = fourccLabel(options.format != nullptr ? options.format->fourcc : sidecar.fourcc);
    if (options.format != nullptr && isTyped(*options.format)) {
        json["notation"] = options.format->notation;
    }
    if (options.size) {
        json["width"] = options.size->width;
        json["height"] = options.size->height;
    }
    const int planeCount = options.format != nullptr ? options.format->planeCount : 1;
    PlaneValues strides = options.strides.value_or(PlaneValues{});
    if (const Result<Geometry> geometry = options.geometry()) {
        std::ranges::transform(geometry->planes, strides.begin(), &PlaneGeometry::stride);
    }
    json["strides"] = std::vector(strides.begin(), strides.begin() + planeCount);
    if (options.planeOffsets) {
        json["plane_offsets"] = std::vector(options.planeOffsets->begin(), options.planeOffsets->begin() + planeCount);
    }
    if (options.offset) {
        json["offset"] = *options.offset;
    }
    if (options.frameSize) {
        json["frame_size"] = *options.frameSize;
    }
    if (options.rowOrder) {
        json["row_order"] = choiceFor(rowOrderChoices, *options.rowOrder).word;
    }
    if (options.corrections != Corrections{}) {
        json["corrections"] = correctionsJson(options.corrections);
    }
    return json;
}

OrderedJson colorimetryJson(const Colorimetry& colorimetry) {
    OrderedJson json = OrderedJson::object();
    const auto add = [&](const char* key, const auto& choices, const auto& value) {
        if (value) {
            json[key] = choiceFor(choices, *value).word;
        }
    };
    add("matrix", matrixChoices, colorimetry.matrix);
    add("range", rangeChoices, colorimetry.range);
    add("hue_range", hueRangeChoices, colorimetry.hueRange);
    return json;
}

OrderedJson pipelineJson(const PipelineRecord& pipeline) {
    OrderedJson json = {{"driver", pipeline.driver}, {"sensor", pipeline.sensor}, {"route", OrderedJson::array()}};
    for (const PadRecord& pad : pipeline.route) {
        OrderedJson entry = {{"entity", pad.entity}, {"pad", pad.pad}, {"stream", pad.stream}};
        if (!pad.code.empty()) {
            entry.update({{"format", pad.code}, {"width", pad.size.width}, {"height", pad.size.height}});
        }
        json["route"].push_back(entry);
    }
    if (pipeline.predictedRate) {
        json["predicted_frames_per_second"] = *pipeline.predictedRate;
    }
    return json;
}

} // namespace

Path sidecarPathOf(const Path& rawFile) {
    return rawFile.string() + ".json";
}

std::string sidecarHead(const Sidecar& sidecar) {
    OrderedJson json = {{"kind", "framescope-sidecar"},
                        {"version", versionFor(sidecar.options)},
                        {"layout", layoutJson(sidecar)},
                        {"colorimetry", colorimetryJson(sidecar.options.colorimetry)}};
    if (sidecar.framesPerSecond) {
        json["frames_per_second"] = *sidecar.framesPerSecond;
    }
    if (const auto& device = sidecar.device) {
        json["device"] = {{"path", device->path}, {"card", device->card},   {"driver", device->driver},
                          {"bus", device->bus},   {"input", device->input}, {"field", device->field}};
        json["controls"] = OrderedJson::object();
    }
    for (const auto& [name, value] : sidecar.controls) {
        json["controls"][name] = std::visit([](const auto& held) { return OrderedJson(held); }, value);
    }
    if (sidecar.pipeline) {
        json["pipeline"] = pipelineJson(*sidecar.pipeline);
    }
    const std::string closed = dumped(json, 2);
    return closed.substr(0, closed.rfind('\n')) + ",\n  \"frames\": [";
}

std::string sidecarEntry(const FrameRecord& frame, bool isFirst) {
    OrderedJson json;
    if (frame.capture) {
        json = {{"sequence", frame.capture->sequence},
                {"timestamp_ns", frame.capture->timestampNs},
                {"flags", frame.capture->flags},
                {"field", frame.capture->field}};
        if (frame.capture->skippedBefore != 0) {
            json["skipped_before"] = frame.capture->skippedBefore;
        }
    }
    json["length"] = frame.length;
    if (frame.bufferSizes.size() > 1) {
        json["buffers"] = frame.bufferSizes;
    }
    if (!frame.damage.empty()) {
        json["damage"] = frame.damage;
    }
    return (isFirst ? "\n    " : ",\n    ") + dumped(json, -1);
}

Status checkSidecarMayBeReplaced(const Path& rawFile) {
    const Path path = sidecarPathOf(rawFile);
    std::error_code problem;
    const bool holdsData =
        std::filesystem::is_regular_file(path, problem) && std::filesystem::file_size(path, problem) != 0;
    const Result<std::optional<Sidecar>> existing = loadSidecar(rawFile);
    if (holdsData && existing && !*existing) {
        return fail(
            ErrorCode::BadArgument,
            "The sidecar would replace {}, which another program wrote. Choose another name, or move that file.",
            inQuotes(path.string()));
    }
    return {};
}

Status saveSidecar(const Path& rawFile, const Sidecar& sidecar) {
    std::string text = sidecarHead(sidecar);
    for (const FrameRecord& frame : sidecar.frames) {
        text += sidecarEntry(frame, &frame == sidecar.frames.data());
    }
    text += sidecarTail;
    return writeWholeFile(sidecarPathOf(rawFile), bytesOf(text));
}

} // namespace framescope
