#include "core/open/source_diagnosis.hpp"

#include <algorithm>

namespace framescope {
namespace {

constexpr std::string_view damagedFrameKind = "damaged-frame";

/// What is known to be wrong without looking at the picture. A short frame has a rule of its own.
std::string knownDamageOf(const FrameView& view) {
    std::vector<std::string> flaws = flawsOf(view);
    if (!view.isComplete()) {
        flaws.erase(flaws.begin());
    }
    return joined(flaws, " ");
}

} // namespace

void FrameSequence::add(std::int64_t index, const Result<FrameView>& view) {
    ++m_added;
    if (!view) {
        damage.emplace_back(index, view.error().message);
        digests.push_back(digestOf({}));
        return;
    }
    digests.push_back(digestOf(view->frame()));
    if (!view->damage().empty()) {
        damage.emplace_back(index, fmt::format("Frame {}: {}", index, view->damage()));
    }
}

FrameSequence sequenceFrom(const Clip& clip, const Reading& reading, std::int64_t index) {
    FrameSequence sequence;
    const std::int64_t count = clip.frameCount(reading.layout).value_or(0);
    for (; index < count && !sequence.isFull(); ++index) {
        const Result<FrameView> view = clip.read(index, reading.layout).and_then([&](const Frame& frame) {
            return FrameView::open(frame, reading);
        });
        sequence.add(index, view.map_error([&](const Error& error) { return unreadableFrame(index, error); }));
    }
    return sequence;
}

std::vector<Finding> diagnoseFrame(const FrameView& view, std::int64_t index, const FrameSequence& sequence,
                                   const Clip* clip, const Layout& layout) {
    std::vector<Finding> findings =
        diagnose({view, clip != nullptr ? clip->lengthCutBy(layout) : std::nullopt, sequence.digests});
    if (std::string damage = knownDamageOf(view); !damage.empty()) {
        findings.push_back({damagedFrameKind, Finding::Severity::Fault, std::move(damage)});
    }
    for (const auto& [other, message] : sequence.damage) {
        if (other != index) {
            findings.push_back({damagedFrameKind, Finding::Severity::Note, message});
        }
    }
    std::ranges::stable_sort(findings, {}, &Finding::severity);
    return findings;
}

} // namespace framescope
