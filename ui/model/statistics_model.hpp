#pragma once

#include "core/analysis/histogram.hpp"
#include "core/analysis/profile.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/picture.hpp"

#include <QPoint>

namespace framescope::ui {

/// Histograms of a region and profiles through a pixel, worked out off the GUI thread and only when asked for.
class StatisticsModel : public QObject {
    Q_OBJECT

public:
    struct Summary {
        int minimum = 0;
        int maximum = 0;
        double mean = 0;
        double deviation = 0;
        std::int64_t samples = 0;
        std::vector<std::int64_t> setCounts; ///< For each bit.
    };

    struct Distribution {
        Region region;
        std::vector<Histogram> histograms;
        std::vector<Summary> summaries; ///< One for each histogram.
    };

    struct Profiles {
        QPoint pixel;
        Region region;
        std::vector<Profile> row;
        std::vector<Profile> column;
    };

    /// With a null picture, the results are emptied.
    void measureDistribution(const PicturePtr& picture, std::optional<Region> selection);
    void measureProfiles(const PicturePtr& picture, std::optional<Region> selection, QPoint pixel);

    [[nodiscard]] const Distribution& distribution() const { return m_distribution; }
    [[nodiscard]] const Profiles& profiles() const { return m_profiles; }
    [[nodiscard]] bool isBusy() const { return !m_jobs.isIdle(); }

signals:
    void changed();

private:
    Distribution m_distribution;
    Profiles m_profiles;
    /// What the distribution was last asked of, so that hovering and zooming cost nothing.
    std::weak_ptr<const Bytes> m_measuredBytes;
    std::optional<std::tuple<Reading, Region>> m_measured;
    Jobs m_jobs;
};

} // namespace framescope::ui
