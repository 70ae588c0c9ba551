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
    connect(&m_b, &Document::pictureChanged, this, [this, last = PicturePtr()]() mutable {
        const PicturePtr before = std::exchange(last, m_b.picture());
        if (!before || !last || !sameContent(*before, *last)) {
            compare();
        }
    });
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
        fallback = {*reading, LayoutOrigin::SameAsA};
    }
    m_b.sourceModel().open(request, m_a->timeline().index(), fallback);
    start(m_b.source().live() == nullptr && m_a->source().live() == nullptr ? Link::SameIndex : Link::Independent);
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
    if (!isOn() || (picture && !m_recentA.empty() && sameContent(*picture, *m_recentA.front()))) {
        return;
    }
    constexpr std::size_t mostLag = 3;
    if (!picture) {
        m_recentA.clear();
    } else if (m_recentA.push_front(picture); m_recentA.size() > (m_link == Link::Independent ? 1 : mostLag)) {
        m_recentA.pop_back();
    }
    if (m_link == Link::SameBytes) {
        m_b.timeline().mirror(picture ? std::optional(picture->request.ticket) : std::nullopt);
    } else if (m_link == Link::SameIndex && picture) {
        m_b.timeline().seek(picture->fetched.index);
    }
    compare();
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
    const auto a = std::ranges::find_if(m_recentA, [&](const PicturePtr& candidate) {
        if (m_link == Link::SameBytes) {
            return candidate->request.ticket.number == b->request.ticket.number;
        }
        return m_link != Link::SameIndex ||
               std::min(candidate->fetched.index, b->fetched.count - 1) == b->fetched.index;
    });
    if (a == m_recentA.end()) {
        return;
    }
    const ComparisonSettings settings{m_settings.displayedColours, (*a)->display, b->display, true};
    m_jobs.replace([a = *a, b, settings] { return compareFrames(a->shown, b->shown, settings); },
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
    return std::max(1, m_settings.gain == automaticGain ? largest
                                                        : largestValue(map()->format().toneDepth()) / m_settings.gain);
}

double ComparisonModel::gainInUse() const {
    return map() != nullptr ? static_cast<double>(largestValue(map()->format().toneDepth())) / whiteOfDifference() : 1;
}

void ComparisonModel::showDifference() {
    const FrameView* view = m_settings.mode == Mode::Difference ? map() : nullptr;
    if (view != nullptr) {
        m_differenceDisplay.edit([](DisplaySettings& settings) { settings.display.colourMap = ColourMap::Heat; });
        m_differenceDisplay.setLevels({0, whiteOfDifference()}, view->format().toneDepth());
        m_difference.reading().reset(view->reading());
    }
    m_difference.timeline().setClip(view != nullptr ? std::make_shared<FrameClip>(view->frame(), ClipInfo{}) : nullptr);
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
    const auto found =
        map() != nullptr ? framescope::nextDifference(*map(), from.x(), from.y(), direction) : std::nullopt;
    return found ? std::optional(QPoint(found->first, found->second)) : std::nullopt;
}

} // namespace framescope::ui
