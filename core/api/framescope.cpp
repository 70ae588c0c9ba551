#include "framescope/framescope.hpp"
#include "core/codec/converter.hpp"
#include "core/codec/probe.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"
#include "core/input/remote_address.hpp"
#include "core/open/open.hpp"
#include "core/store/saved_formats.hpp"

#include <mutex>

namespace framescope {
namespace {

template <class T>
T orThrow(Result<T> result) {
    if (!result) {
        throw Failure(result.error().message);
    }
    return std::move(*result);
}

const Format* formatCalled(const std::string& name) {
    static std::once_flag hasLoaded;
    std::call_once(hasLoaded, &loadSavedFormats);
    return orThrow(findFormat(name));
}

SourceRequest requestFor(const std::string& path, const SourceOptions& given) {
    // A library does not start ssh behind its caller's back.
    if (isRemote(path)) {
        throw Failure(inQuotes(path) + " is on another machine. Copy it here first.");
    }
    if (const SourceKind kind = kindOfSource(path); kind == SourceKind::Device || kind == SourceKind::Pipe) {
        throw Failure(inQuotes(path) + " is a device or a pipe. Record it to a file first.");
    }
    if (given.strides.size() > maxPlanes) {
        throw Failure(
            fmt::format("There are {} strides. Give one for each plane, at most {}.", given.strides.size(), maxPlanes));
    }
    SourceRequest request{.source = path, .forceRaw = given.isRaw, .isSingle = given.isSingle};
    ReadOptions& options = request.options;
    options.format = given.format.empty() ? nullptr : formatCalled(given.format);
    if (given.width != 0 || given.height != 0) {
        options.size = orThrow(checkedSize(given.width, given.height));
    }
    if (!given.strides.empty()) {
        std::ranges::copy(given.strides, options.strides.emplace().begin());
    }
    options.offset = given.offset != 0 ? std::optional(given.offset) : std::nullopt;
    return request;
}

} // namespace

struct Source::State {
    std::shared_ptr<const Clip> clip;
    Reading reading;
    Reading shown; ///< Differs for compressed frames.
    LayoutOrigin origin = LayoutOrigin::Stated;

    [[nodiscard]] FrameView view(std::int64_t frame) const {
        Result<FrameView> opened = FrameView::open(orThrow(clip->read(frame, reading.layout)), reading);
        if (!opened) {
            throw Failure(unreadableFrame(frame, opened.error()).message);
        }
        return std::move(*opened);
    }

    [[nodiscard]] FrameView wholeView(std::int64_t frame) const {
        FrameView result = view(frame);
        if (const std::optional<Shortfall> shortfall = result.shortfall()) {
            throw Failure(shortfall->message() + " Check the format, the size and the stride.");
        }
        if (!result.frame().damage.empty() && !reading.layout.format->isCompressed()) {
            throw Failure(fmt::format("Frame {} is damaged. {}", frame, result.frame().damage));
        }
        if (result.size() != shown.layout.size) {
            throw Failure(
                fmt::format("Frame {} is {}, unlike the first. Split the file there.", frame, toText(result.size())));
        }
        return result;
    }
};

Source::Source(const std::string& path, const SourceOptions& options) {
    const SourceRequest request = requestFor(path, options);
    State state{orThrow(openClip(request))};
    const ClipInfo& info = state.clip->info();
    const LayoutChoice choice = chooseLayout(request, info);
    const Result<Reading> reading = choice.options.reading();
    if (info.sidecarProblem && !request.options.reading()) {
        throw Failure(info.sidecarProblem->message);
    }
    if (!reading) {
        throw Failure(fmt::format("{}: {}Its format or size is not known. Give them in the options.", inQuotes(path),
                                  info.nameDoubt));
    }
    state.reading = *reading;
    state.origin = choice.origin;
    orThrow(state.clip->frameCount(reading->layout));
    state.shown = reading->layout.format->isCompressed() ? state.view(0).reading() : *reading;
    m_state = std::make_shared<const State>(std::move(state));
}

std::string Source::format() const {
    return std::string(m_state->shown.layout.format->name);
}

int Source::width() const {
    return m_state->shown.layout.size.width;
}

int Source::height() const {
    return m_state->shown.layout.size.height;
}

std::int64_t Source::frameCount() const {
    return orThrow(m_state->clip->frameCount(m_state->reading.layout));
}

std::vector<std::string> Source::remarks() const {
    const ClipInfo& info = m_state->clip->info();
    std::vector<std::string> remarks = info.warnings;
    const Layout& layout = m_state->reading.layout;
    std::ranges::move(m_state->clip->omissionsUnder(layout), std::back_inserter(remarks));
    if (std::optional<std::string> leftOver = leftOverWarning(*m_state->clip, layout, m_state->origin)) {
        remarks.push_back(std::move(*leftOver));
    }
    remarks.insert(remarks.end(), info.notes.begin(), info.notes.end());
    if (info.sidecarProblem) {
        remarks.push_back(info.sidecarProblem->message);
    }
    return remarks;
}

PixelReport Source::probe(int x, int y, std::int64_t frame) const {
    const Probe probed = orThrow(probePixel(m_state->view(frame), {}, x, y));
    if (!probed.rgb) {
        throw Failure(fmt::format(
            "The frame is too short to have pixel {},{}. Check the format, the size and the stride.", x, y));
    }
    PixelReport report{.rgb = *probed.rgb};
    for (const ProbedComponent& component : probed.components) {
        StoredValue& value = report.values.emplace_back(
            StoredValue{std::string(nameOf(component.component)), component.value.value_or(0)});
        for (const BitPlace place : component.bits) {
            value.bits.push_back({place.byte, place.bit});
        }
    }
    return report;
}

std::vector<std::uint32_t> Source::pixels(std::int64_t frame) const {
    const FrameView view = m_state->wholeView(frame);
    std::vector<std::uint32_t> result(view.size().pixels());
    Decoder(view, {}).decode({result.data(), view.size().width});
    return result;
}

std::vector<std::uint8_t> Source::converted(const std::string& format, std::int64_t frame) const {
    const Format& target = *formatCalled(format);
    const FrameView view = m_state->wholeView(frame);
    const FrameView result = orThrow(convert(view, target, view.colorimetry().carried(view.format(), target)));
    return {result.frame().bytes.begin(), result.frame().bytes.end()};
}

std::vector<std::string> formatNames() {
    std::vector<std::string> names(allFormats().size());
    std::ranges::transform(allFormats(), names.begin(), [](const Format& format) { return std::string(format.name); });
    return names;
}

} // namespace framescope
