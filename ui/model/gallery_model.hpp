#pragma once

#include "ui/model/document.hpp"
#include "ui/model/jobs.hpp"

#include <QAbstractListModel>
#include <QTimer>

namespace framescope::ui {

/// A document's bytes read as every plausible format. Thumbnails fill in a few at a time, and follow a live source.
class GalleryModel : public QAbstractListModel {
    Q_OBJECT

public:
    static constexpr QSize thumbnailSize{176, 120};

    /// Formats that give the same picture from the same bytes.
    struct Tile {
        std::vector<const Format*> formats;
        Reading reading;
        QImage thumbnail;
    };

    GalleryModel();

    /// Null stops the work and frees the thumbnails. `scale` is the screen's device pixel ratio.
    void follow(Document* document, double scale = 1);
    [[nodiscard]] const std::vector<Tile>& tiles() const { return m_tiles; }
    [[nodiscard]] bool isBusy() const { return !m_jobs.isIdle() || m_throttle.isActive(); }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;

private:
    void startPass();
    void drawFrom(std::size_t first);

    Document* m_document = nullptr;
    double m_scale = 1;
    PicturePtr m_picture; ///< What the pass under way, or the last one, was of.
    Keep m_keep = Keep::Width;
    std::vector<Tile> m_tiles;
    QTimer m_throttle;
    Jobs m_jobs;
};

} // namespace framescope::ui
