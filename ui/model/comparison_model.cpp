#include "ui/model/comparison_model.hpp"

#include "core/base/numbers.hpp"
#include "core/input/frame_clip.hpp"

namespace framescope::ui {
namespace {

/// Whether two pictures differ only in the part that was decoded for the screen.
bool sameContent(const Picture& a, const Picture& b) {
    return a.shown.frame().storage == b.shown.frame().storage && a.shown.reading() == b.shown.reading() &&
           a.display == b.display;
}

} // namespace

ComparisonModel::ComparisonModel(Document& a, const DisplayModel& display, const Viewport& viewport)
    : m_a(&a), m_b(display, viewport), m_difference(m_differenceDisplay, viewport) {
    connect(m_a, &Document::pictureChanged, this, &ComparisonModel::followA);
    connect(&m_b, &Document::pictureChanged, this, &ComparisonModel::followB);
}

void ComparisonModel::start(Link link) {
    m_link = link;
    m_recentA.clear();
    m_result.reset();
    followA();
    emit changed();
}

void ComparisonModel::compareWith(const SourceRequest& request) {
    std::optional<FallbackReading> fallback;
    if (const std::optional<Reading>& reading = m_a->reading().reading()) {
        fallback = FallbackReading{.reading = *reading, .origin = LayoutOrigin::SameAsA};
    }
    m_b.sourceModel().open(request, m_a->timeline().index(), fallback);
    const bool isEitherLive = m_a->source().live() != nullptr || m_b.source().live() != nullptr;
    start(isEitherLive ? Link::Independent : Link::SameIndex);
}

void ComparisonModel::compareWithOtherReading() {
    if (const PicturePtr picture = m_a->picture()) {
        m_b.sourceModel().openDerived(tr("The same bytes as A"), nullptr, picture->request.reading);
        start(Link::SameBytes);
    }
}

void ComparisonModel::compareWithConversion(const Format& format) {
    compareWithOtherReading();
    m_b.reading().setMode(ReadingModel::Mode::Convert);
    m_b.reading().chooseFormat(format);
}

void ComparisonModel::freezeReference() {
    if (const PicturePtr picture = m_a->picture()) {
        Reading reading = picture->shown.reading();
        reading.layout.offset = 0;
        m_b.sourceModel().openDerived(tr("Frozen reference"),
                                      std::make_shared<FrameClip>(picture->shown.frame(), ClipInfo{}), reading);
        start(Link::Independent);
    }
}

void ComparisonModel::close() {
    m_link = Link::Off;
    m_jobs.abandon();
    m_b.sourceModel().close();
    m_difference.sourceModel().close();
    m_recentA.clear();
    m_result.reset();
    m_settings.isFlipped = false;
    emit changed();
}

void ComparisonModel::followA() {
    const PicturePtr& picture = m_a->picture();
    const bool isUnchanged = picture && !m_recentA.empty() && sameContent(*picture, *m_recentA.front());
    if (!isOn() || isUnchanged) {
        return;
    }
    if (picture) {
        // A linked B is decoded after A, so A's last few pictures are kept, to find the one that matches.
        constexpr std::size_t mostLag = 3;
        const std::size_t historyLength = m_link == Link::Independent ? 1 : mostLag;
        m_recentA.push_front(picture);
        if (m_recentA.size() > historyLength) {
            m_recentA.pop_back();
        }
    } else {
        m_recentA.clear();
    }
    if (m_link == Link::SameBytes) {
        m_b.timeline().mirror(picture ? std::optional(picture->request.ticket) : std::nullopt);
    } else if (m_link == Link::SameIndex && picture) {
        m_b.timeline().seek(picture->fetched.index);
    }
    compare();
}

void ComparisonModel::followB() {
    const bool isUnchanged = m_lastB && m_b.picture() && sameContent(*m_lastB, *m_b.picture());
    m_lastB = m_b.picture();
    if (!isUnchanged) {
        compare();
    }
}

bool ComparisonModel::belongsWith(const Picture& pictureA, const Picture& pictureB) const {
    if (m_link == Link::SameBytes) {
        return pictureA.request.ticket.number == pictureB.request.ticket.number;
    }
    if (m_link == Link::SameIndex) {
        // A shorter B stays on its last frame.
        return std::min(pictureA.fetched.index, pictureB.fetched.count - 1) == pictureB.fetched.index;
    }
    return true;
}

void ComparisonModel::compare() {
    const PicturePtr b = m_b.picture();
    if (m_link == Link::SameIndex && m_b.timeline().isPlaying()) {
        m_b.timeline().setPlaying(false);
    }
    if (!b || m_recentA.empty()) {
        m_jobs.abandon();
        m_result.reset();
        showDifference();
        return;
    }
    const auto match =
        std::ranges::find_if(m_recentA, [&](const PicturePtr& candidate) { return belongsWith(*candidate, *b); });
    if (match == m_recentA.end()) {
        return;
    }
    const PicturePtr& a = *match;
    const ComparisonSettings settings{.displayedColours = m_settings.displayedColours,
                                      .displayA = a->display,
                                      .displayB = b->display,
                                      .wantsMap = true};
    m_jobs.replace([a, b, settings] { return compareFrames(a->shown, b->shown, settings); },
                   [this](Result<FrameComparison> result) {
                       m_result = std::move(result);
                       showDifference();
                   });
}

const FrameView* ComparisonModel::map() const {
    if (!m_result || !*m_result) {
        return nullptr;
    }
    const std::optional<FrameView>& found = (*m_result)->map;
    return found ? &*found : nullptr;
}

int ComparisonModel::whiteOfDifference() const {
    if (map() == nullptr || !m_result) {
        return 1;
    }
    const int largest = std::ranges::max((*m_result)->totals.components, {}, &ComponentError::largest).largest;
    if (m_settings.gain == automaticGain) {
        return std::max(1, largest);
    }
    return std::max(1, largestValue(map()->format().toneDepth()) / m_settings.gain);
}

double ComparisonModel::gainInUse() const {
    return map() != nullptr ? static_cast<double>(largestValue(map()->format().toneDepth())) / whiteOfDifference() : 1;
}

void ComparisonModel::showDifference() {
    const FrameView* view = m_settings.mode == Mode::Difference ? map() : nullptr;
    if (view != nullptr) {
        m_differenceDisplay.edit([](DisplaySettings& settings) { settings.display.colourMap = ColourMap::Heat; });
        m_differenceDisplay.setLevels({.black = 0, .white = whiteOfDifference()}, view->format().toneDepth());
        m_difference.reading().reset(view->reading());
        m_difference.timeline().setClip(std::make_shared<FrameClip>(view->frame(), ClipInfo{}));
    } else {
        m_difference.timeline().setClip(nullptr);
    }
    emit changed();
}

void ComparisonModel::edit(const std::function<void(Settings&)>& change) {
    const Settings before = m_settings;
    change(m_settings);
    if (m_settings.displayedColours != before.displayedColours) {
        compare();
    }
    if (m_settings.mode != before.mode || m_settings.gain != before.gain) {
        showDifference();
    }
    emit changed();
}

std::optional<QPoint> ComparisonModel::nextDifference(QPoint from, int direction) const {
    if (map() == nullptr) {
        return std::nullopt;
    }
    const auto found = framescope::nextDifference(*map(), from.x(), from.y(), direction);
    return found ? std::optional(QPoint(found->first, found->second)) : std::nullopt;
}

} // namespace framescope::ui
