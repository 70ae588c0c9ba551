#include "ui/model/statistics_model.hpp"

namespace framescope::ui {
namespace {

StatisticsModel::Distribution distributionOf(const FrameView& view, Region region) {
    StatisticsModel::Distribution distribution{.region = region, .histograms = histogramsOf(view, region)};
    for (const Histogram& histogram : distribution.histograms) {
        StatisticsModel::Summary summary{.minimum = histogram.minimum(),
                                         .maximum = histogram.maximum(),
                                         .mean = histogram.mean(),
                                         .deviation = histogram.deviation(),
                                         .samples = histogram.total()};
        for (int bit = 0; bit < histogram.depth; ++bit) {
            summary.setCounts.push_back(histogram.countWithBit(bit));
        }
        distribution.summaries.push_back(std::move(summary));
    }
    return distribution;
}

} // namespace

void StatisticsModel::measureDistribution(const PicturePtr& picture, std::optional<Region> selection) {
    if (!picture) {
        m_jobs.abandon();
        m_measured.reset();
        m_distribution = {};
        emit changed();
        return;
    }
    const FrameView& view = picture->shown;
    const Region region = selection.value_or(Region::whole(view.size()));
    if (m_measuredBytes.lock() == view.frame().storage && m_measured == std::tuple(view.reading(), region)) {
        return;
    }
    m_measuredBytes = view.frame().storage;
    m_measured = {view.reading(), region};
    m_jobs.replace([view, region] { return Result<Distribution>(distributionOf(view, region)); },
                   [this](Result<Distribution> result) {
                       m_distribution = std::move(result).value_or(Distribution{});
                       emit changed();
                   });
}

void StatisticsModel::measureProfiles(const PicturePtr& picture, std::optional<Region> selection, QPoint pixel) {
    m_measured.reset();
    m_jobs.replace(
        [picture, selection, pixel]() -> Result<Profiles> {
            if (!picture) {
                return Profiles{};
            }
            const Region region = selection.value_or(Region::whole(picture->shown.size()));
            const Region row{.x = region.x, .y = pixel.y(), .width = region.width, .height = 1};
            const Region column{.x = pixel.x(), .y = region.y, .width = 1, .height = region.height};
            return Profiles{.pixel = pixel,
                            .region = region,
                            .row = profilesAlong(picture->shown, row, true),
                            .column = profilesAlong(picture->shown, column, false)};
        },
        [this](Result<Profiles> result) {
            m_profiles = std::move(result).value_or(Profiles{});
            emit changed();
        });
}

} // namespace framescope::ui
