#include "core/format/names.hpp"
#include "core/format/notation.hpp"
#include "core/format/typed_formats.hpp"
#include "core/input/limits.hpp"
#include "core/input/text/text_encoding.hpp"
#include "core/store/sidecar.hpp"
#include "core/store/sidecar_json.hpp"

#include <nlohmann/json.hpp>

#include <limits>

namespace framescope {
namespace {

using Json = nlohmann::json;

constexpr std::string_view sidecarKind = "framescope-sidecar";

/// Thrown and caught within this file, so that each field's reader is one expression.
struct BadField : std::runtime_error {
    using std::runtime_error::runtime_error;
};

template <class T>
T valueOf(Result<T> result) {
    if (!result) {
        throw BadField(result.error().message);
    }
    return std::move(*result);
}

bool isExactInteger(double value) {
    constexpr double firstInexact = 0x1p53;
    return std::abs(value) < firstInexact && std::fmod(value, 1) == 0;
}

std::int64_t integerOf(const Json& json, std::string_view key, std::int64_t most) {
    std::optional<std::int64_t> value;
    if (json.is_string()) {
        value = parseInteger(json.get_ref<const std::string&>());
    } else if (json.is_number_integer()) {
        value = json.get<std::int64_t>();
    } else if (json.is_number_float() && isExactInteger(json.get<double>())) {
        value = static_cast<std::int64_t>(json.get<double>());
    }
    if (!value || *value < 0 || *value > most) {
        throw BadField(fmt::format("\"{}\" must be a whole number from 0 to {}.", key, most));
    }
    return *value;
}

/// An object's members. A member that is absent or null is empty; one of the wrong type is an error.
class Fields {
public:
    Fields(const Json* json, std::string_view name) : m_json(json) {
        if (json != nullptr && !json->is_object()) {
            throw BadField(fmt::format("\"{}\" must be an object.", name));
        }
    }

    [[nodiscard]] const Json* find(const char* key) const {
        if (m_json == nullptr) {
            return nullptr;
        }
        const auto found = m_json->find(key);
        return found == m_json->end() || found->is_null() ? nullptr : &*found;
    }

    [[nodiscard]] Fields object(const char* key) const { return {find(key), key}; }

    [[nodiscard]] std::span<const Json> list(const char* key) const {
        const Json* json = checked(key, &Json::is_array, "a list");
        return json != nullptr ? json->get_ref<const Json::array_t&>() : std::span<const Json>();
    }

    template <class T = std::int64_t>
    [[nodiscard]] std::optional<T> integer(const char* key, std::int64_t most = std::numeric_limits<T>::max()) const {
        const Json* json = find(key);
        return json != nullptr ? std::optional(static_cast<T>(integerOf(*json, key, most))) : std::nullopt;
    }

    [[nodiscard]] bool flag(const char* key) const {
        const Json* json = checked(key, &Json::is_boolean, "true or false");
        return json != nullptr && json->get<bool>();
    }

    [[nodiscard]] std::string text(const char* key) const {
        if (const Json* number = find(key); number != nullptr && number->is_number_integer()) {
            return number->dump();
        }
        const Json* json = checked(key, &Json::is_string, "text");
        return json != nullptr ? json->get<std::string>() : "";
    }

    template <class Choices>
    [[nodiscard]] auto choice(const char* key, const Choices& choices) const {
        return find(key) != nullptr ? std::optional(valueOf(parseChoice(choices, text(key), key))) : std::nullopt;
    }

    [[nodiscard]] std::optional<PlaneValues> perPlane(const char* key) const {
        const Json* lone = find(key);
        const std::span<const Json> values = lone != nullptr && lone->is_number() ? std::span(lone, 1) : list(key);
        if (values.size() > maxPlanes) {
            throw BadField(fmt::format("\"{}\" must have one number for each plane.", key));
        }
        PlaneValues result{};
        std::ranges::transform(values, result.begin(),
                               [&](const Json& value) { return integerOf(value, key, maxByteCount); });
        return result != PlaneValues{} ? std::optional(result) : std::nullopt;
    }

private:
    const Json* checked(const char* key, bool (Json::*isRightType)() const noexcept, const char* type) const {
        const Json* json = find(key);
        if (json != nullptr && !(json->*isRightType)()) {
            throw BadField(fmt::format("\"{}\" must be {}.", key, type));
        }
        return json;
    }

    const Json* m_json;
};

Corrections correctionsFrom(const Fields& fields) {
    Corrections corrections{.swapBytes = fields.flag("swap_bytes"),
                            .bits = fields.integer<int>("bits", maxDepth),
                            .shift = fields.integer<int>("shift", maxDepth),
                            .isSigned = fields.flag("signed"),
                            .reordering = fields.choice("reorder", reorderingChoices).value_or(Reordering::None)};
    if (fields.find("mosaic") != nullptr) {
        corrections.mosaic = valueOf(parseMosaic(fields.text("mosaic")));
    }
    for (const Json& pair : fields.list("swap_bits")) {
        if (!pair.is_array() || pair.size() != 2) {
            throw BadField("\"swap_bits\" must be a list of pairs, such as [[4, 5]].");
        }
        corrections.swapBits.emplace_back(integerOf(pair[0], "swap_bits", maxDepth),
                                          integerOf(pair[1], "swap_bits", maxDepth));
    }
    return corrections;
}

ReadOptions optionsFrom(const Fields& layout, const Fields& colour) {
    ReadOptions options{.strides = layout.perPlane("strides"),
                        .planeOffsets = layout.perPlane("plane_offsets"),
                        .offset = layout.integer("offset"),
                        .frameSize = layout.integer("frame_size"),
                        .rowOrder = layout.choice("row_order", rowOrderChoices),
                        .corrections = correctionsFrom(layout.object("corrections")),
                        .colorimetry = {.matrix = colour.choice("matrix", matrixChoices),
                                        .range = colour.choice("range", rangeChoices),
                                        .hueRange = colour.choice("hue_range", hueRangeChoices)}};
    if (layout.find("notation") != nullptr) {
        // The name is only a label here, whatever it means on this machine.
        const std::string name = printable(layout.text("format").substr(0, longestNotation));
        options.format = valueOf(typedFormat(layout.text("notation"), looksLikeNotation(name) ? "" : name));
    } else if (layout.find("format") != nullptr) {
        options.format = valueOf(findFormat(layout.text("format")));
    } else {
        // A later release may read a format that the recording one could not.
        options.format = findFormat(layout.text("fourcc")).value_or(nullptr);
    }
    if (layout.find("width") != nullptr || layout.find("height") != nullptr) {
        options.size = valueOf(checkedSize(layout.integer("width").value_or(0), layout.integer("height").value_or(0)));
    }
    return options.withoutImpliedValues();
}

std::vector<FrameRecord> framesFrom(std::span<const Json> entries) {
    constexpr std::int64_t longestFrame = std::int64_t{1} << 36;
    std::vector<FrameRecord> frames;
    for (const Json& entry : entries) {
        const Fields fields(&entry, "frames[]");
        const std::optional<std::int64_t> length = fields.integer("length", longestFrame);
        if (!length) {
            throw BadField(fmt::format("frame {} has no \"length\".", frames.size()));
        }
        FrameRecord frame{.position = frames.empty() ? 0 : frames.back().end(),
                          .length = *length,
                          .damage = printable(fields.text("damage"))};
        for (const Json& size : fields.list("buffers")) {
            frame.bufferSizes.push_back(integerOf(size, "buffers", longestFrame));
        }
        if (const auto sequence = fields.integer<std::uint32_t>("sequence")) {
            frame.capture = {.sequence = *sequence,
                             .timestampNs = fields.integer("timestamp_ns").value_or(0),
                             .flags = fields.integer<std::uint32_t>("flags").value_or(0),
                             .field = fields.integer<std::uint32_t>("field").value_or(0),
                             .skippedBefore = fields.integer<std::uint32_t>("skipped_before").value_or(0)};
        }
        frames.push_back(std::move(frame));
    }
    return frames;
}

std::optional<double> rateIn(const Fields& fields, const char* key) {
    const Json* rate = fields.find(key);
    return rate != nullptr && rate->is_number() && rate->get<double>() > 0 ? std::optional(rate->get<double>())
                                                                           : std::nullopt;
}

PipelineRecord pipelineFrom(const Fields& fields) {
    PipelineRecord pipeline{.driver = fields.text("driver"),
                            .sensor = fields.text("sensor"),
                            .predictedRate = rateIn(fields, "predicted_frames_per_second")};
    for (const Json& entry : fields.list("route")) {
        const Fields pad(&entry, "route[]");
        pipeline.route.push_back(
            {.entity = pad.text("entity"),
             .pad = pad.integer<int>("pad").value_or(0),
             .stream = pad.integer<int>("stream").value_or(0),
             .code = pad.text("format"),
             .size = {pad.integer<int>("width").value_or(0), pad.integer<int>("height").value_or(0)}});
    }
    return pipeline;
}

Sidecar sidecarFrom(const Fields& root) {
    const std::int64_t version = root.integer("version").value_or(0);
    if (version == 0) {
        throw BadField("it has no \"version\".");
    }
    if (version > sidecarVersion) {
        throw BadField(
            fmt::format("it is version {}, and this framescope reads up to version {}. Use a newer framescope.",
                        version, sidecarVersion));
    }
    Sidecar sidecar{.options = optionsFrom(root.object("layout"), root.object("colorimetry")),
                    .fourcc = parseFourcc(root.object("layout").text("fourcc")).value_or(0),
                    .frames = framesFrom(root.list("frames"))};
    sidecar.framesPerSecond = rateIn(root, "frames_per_second");
    // The first release ignored this key, so a sidecar written by hand may have something else under it.
    if (const Json* pipeline = root.find("pipeline"); pipeline != nullptr && pipeline->is_object()) {
        sidecar.pipeline = pipelineFrom(root.object("pipeline"));
    }
    if (root.find("device") != nullptr) {
        const Fields device = root.object("device");
        sidecar.device = DeviceRecord{.path = device.text("path"),
                                      .card = device.text("card"),
                                      .driver = device.text("driver"),
                                      .bus = device.text("bus"),
                                      .input = device.text("input"),
                                      .field = device.text("field")};
    }
    if (const Json* controls = root.find("controls"); controls != nullptr && controls->is_object()) {
        for (const auto& [name, value] : controls->items()) {
            if (value.is_number_integer()) {
                sidecar.controls[name] = value.get<std::int64_t>();
            } else if (value.is_string()) {
                sidecar.controls[name] = value.get<std::string>();
            }
        }
    }
    return sidecar;
}

} // namespace

Result<std::optional<Sidecar>> parseSidecar(const std::string& text) {
    if (text.find(sidecarKind) == std::string::npos) {
        return std::nullopt;
    }
    try {
        FS_TRY(json, parseSidecarJson(text));
        return sidecarFrom(Fields(&json, "the file"));
    } catch (const BadField& bad) {
        return fail(ErrorCode::Corrupt, "{}", bad.what());
    } catch (const Json::exception& bad) {
        constexpr std::size_t longestQuote = 200;
        const std::string_view reason = bad.what();
        return fail(ErrorCode::Corrupt, "it is not valid JSON:{}.",
                    printable(reason.substr(reason.find(']') + 1, longestQuote)));
    }
}

Result<std::optional<Sidecar>> loadSidecar(const Path& rawFile) {
    const Path path = sidecarPathOf(rawFile);
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
        return std::nullopt;
    }
    FS_TRY(file, File::open(path));
    return readSidecar(file);
}

Result<std::optional<Sidecar>> readSidecar(const File& sidecar) {
    const std::string name = inQuotes(sidecar.path().string());
    if (sidecar.size() > longestSidecar) {
        return fail(ErrorCode::Unsupported, "The sidecar {} is over the limit of {} bytes. Remove its list of frames.",
                    name, longestSidecar);
    }
    FS_TRY(bytes, sidecar.read(0, longestSidecar));
    return parseSidecar(decodeText(bytes)).map_error([&](const Error& error) {
        return Error{error.code, fmt::format("The sidecar {} cannot be used: {}", name, error.message)};
    });
}

} // namespace framescope
