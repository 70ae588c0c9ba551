#include "ui/model/gallery_model.hpp"

#include "core/format/relation.hpp"
#include "core/format/table.hpp"
#include "ui/model/strings.hpp"
#include "ui/model/thumbnail.hpp"

namespace framescope::ui {
namespace {

using Tile = GalleryModel::Tile;

/// The usual formats in groups that differ only in name, alpha or meaning, and so look the same.
const std::vector<std::vector<const Format*>>& lookAlikes() {
    static const std::vector<std::vector<const Format*>> groups = [] {
        std::vector<std::vector<const Format*>> result;
        for (const Format& format : usualFormats()) {
            const auto alike =
                std::ranges::find_if(result, [&](const auto& group) { return looksTheSame(*group.front(), format); });
            if (alike != result.end()) {
                alike->push_back(&format);
            } else {
                result.push_back({&format});
            }
        }
        return result;
    }();
    return groups;
}

/// The formats whose frame the bytes can mostly fill, the nearest in frame size first.
std::vector<Tile> plausibleTiles(const Picture& picture, const ReadingModel& model, bool isCutByLayout) {
    const std::int64_t current = picture.fetched.frame.size();
    const std::int64_t available =
        isCutByLayout ? current + ((picture.fetched.count - 1) * frameBytesOf(picture.request.reading.layout))
                      : current;
    std::vector<Tile> tiles;
    for (const std::vector<const Format*>& formats : lookAlikes()) {
        const Reading reading = model.reinterpretedAs(*formats.front());
        const std::int64_t needed = frameBytesOf(reading.layout);
        const bool fillsTwoThirds = 3 * available >= 2 * needed;
        if (needed > 0 && fillsTwoThirds) {
            tiles.push_back({.formats = formats, .reading = reading});
        }
    }
    // Of two frame sizes that are equally near, the larger comes first.
    const auto distance = [current](const Tile& tile) {
        const std::int64_t needed = frameBytesOf(tile.reading.layout);
        return std::pair(std::abs(needed - current), needed < current);
    };
    std::ranges::stable_sort(tiles, {}, distance);
    return tiles;
}

Result<QList<QImage>> thumbnailsOf(const FrameTicket& ticket, const std::vector<Reading>& readings, double scale) {
    QList<QImage> images;
    Result<FetchedFrame> fetched;
    std::int64_t fetchedBytes = -1;
    for (const Reading& reading : readings) {
        const std::int64_t frameBytes = frameBytesOf(reading.layout);
        if (frameBytes != fetchedBytes) {
            fetchedBytes = frameBytes;
            fetched = ticket.fetch(reading.layout);
        }
        QImage image;
        if (fetched) {
            image = thumbnailOf(fetched->frame, reading, GalleryModel::thumbnailSize, scale).value_or(QImage());
        }
        images << image;
    }
    return images;
}

} // namespace

GalleryModel::GalleryModel() {
    // The gallery pauses between passes over a live source, so that its own picture is not starved.
    constexpr int throttleMs = 100;
    m_throttle.setSingleShot(true);
    m_throttle.setInterval(throttleMs);
    connect(&m_throttle, &QTimer::timeout, this, &GalleryModel::startPass);
}

void GalleryModel::follow(Document* document, double scale) {
    if (m_document != nullptr) {
        disconnect(m_document, nullptr, this, nullptr);
    }
    m_document = document;
    m_scale = scale;
    m_picture.reset();
    m_jobs.abandon();
    if (document != nullptr) {
        connect(document, &Document::changed, this, [this] {
            if (!isBusy()) {
                startPass();
            }
        });
    }
    startPass();
}

void GalleryModel::startPass() {
    const PicturePtr picture = m_document != nullptr ? m_document->picture() : nullptr;
    if (picture && m_picture && picture->request.ticket.number == m_picture->request.ticket.number &&
        picture->request.reading == m_picture->request.reading && m_keep == m_document->reading().keep()) {
        return;
    }
    m_picture = picture;
    std::vector<Tile> tiles;
    if (picture) {
        const std::shared_ptr<const Clip> clip = m_document->source().clip();
        m_keep = m_document->reading().keep();
        tiles = plausibleTiles(*picture, m_document->reading(), clip && clip->info().kind == ClipInfo::Kind::RawFile);
    }
    if (!std::ranges::equal(tiles, m_tiles, {}, &Tile::reading, &Tile::reading)) {
        beginResetModel();
        m_tiles = std::move(tiles);
        endResetModel();
    }
    drawFrom(0);
}

void GalleryModel::drawFrom(std::size_t first) {
    constexpr std::size_t tilesPerJob = 6;
    if (m_tiles.empty()) {
        m_throttle.stop();
        return;
    }
    if (first >= m_tiles.size()) {
        m_throttle.start();
        return;
    }
    std::vector<Reading> readings;
    for (std::size_t index = first; index < std::min(m_tiles.size(), first + tilesPerJob); ++index) {
        readings.push_back(m_tiles[index].reading);
    }
    m_jobs.replace([ticket = m_picture->request.ticket, readings,
                    scale = m_scale] { return thumbnailsOf(ticket, readings, scale); },
                   [this, first](const Result<QList<QImage>>& images) {
                       std::size_t row = first;
                       for (const QImage& image : images.value_or(QList<QImage>())) {
                           m_tiles[row].thumbnail = image;
                           emit dataChanged(index(static_cast<int>(row)), index(static_cast<int>(row)),
                                            {Qt::DecorationRole});
                           ++row;
                       }
                       drawFrom(first + tilesPerJob);
                   });
}

int GalleryModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(m_tiles.size());
}

QVariant GalleryModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const Tile& tile = m_tiles[index.row()];
    if (role == Qt::DecorationRole) {
        return tile.thumbnail;
    }
    QStringList names;
    for (const Format* format : tile.formats) {
        names << toQt(format->name);
    }
    if (role == Qt::ToolTipRole) {
        return QString("%1\n%2, %3")
            .arg(names.join(", "), toQt(summaryOf(*tile.formats.front())), toQt(toText(tile.reading.layout.size)));
    }
    return role == Qt::DisplayRole ? names.join(", ") : QVariant();
}

} // namespace framescope::ui
