#include "ui/model/gallery_model.hpp"

#include "core/format/relation.hpp"
#include "core/format/table.hpp"
#include "ui/model/strings.hpp"
#include "ui/model/thumbnail.hpp"

namespace framescope::ui {
namespace {

using Tile = GalleryModel::Tile;

/// The table's formats in groups that differ only in name, alpha or meaning, and so look the same.
const std::vector<std::vector<const Format*>>& lookAlikes() {
    static const std::vector<std::vector<const Format*>> groups = [] {
        std::vector<std::vector<const Format*>> result;
        for (const Format& format : allFormats()) {
            const auto twin =
                std::ranges::find_if(result, [&](const auto& group) { return looksTheSame(*group.front(), format); });
            (twin != result.end() ? *twin : result.emplace_back()).push_back(&format);
        }
        return result;
    }();
    return groups;
}

/// Those that the bytes can mostly fill, the nearest in frame size first.
std::vector<Tile> plausibleTiles(const Picture& picture, const ReadingModel& model, bool isCutByLayout) {
    const std::int64_t current = picture.fetched.frame.size();
    const std::int64_t available =
        isCutByLayout ? current + ((picture.fetched.count - 1) * frameBytesOf(picture.request.reading.layout))
                      : current;
    std::vector<std::pair<std::int64_t, Tile>> ranked;
    for (const std::vector<const Format*>& formats : lookAlikes()) {
        const Reading reading = model.reinterpretedAs(*formats.front());
        if (const std::int64_t needed = frameBytesOf(reading.layout); needed > 0 && 2 * needed <= 3 * available) {
            ranked.emplace_back((2 * std::abs(needed - current)) + (needed < current ? 1 : 0), Tile{formats, reading});
        }
    }
    std::ranges::stable_sort(ranked, {}, &std::pair<std::int64_t, Tile>::first);
    std::vector<Tile> tiles(ranked.size());
    std::ranges::transform(ranked, tiles.begin(), &std::pair<std::int64_t, Tile>::second);
    return tiles;
}

Result<QList<QImage>> thumbnailsOf(const FrameTicket& ticket, const std::vector<Reading>& readings, double scale) {
    QList<QImage> images;
    Result<FetchedFrame> fetched;
    std::int64_t fetchedBytes = -1;
    for (const Reading& reading : readings) {
        if (std::exchange(fetchedBytes, frameBytesOf(reading.layout)) != frameBytesOf(reading.layout)) {
            fetched = ticket.fetch(reading.layout);
        }
        images << (fetched ? thumbnailOf(fetched->frame, reading, GalleryModel::thumbnailSize, scale).value_or(QImage())
                           : QImage());
    }
    return images;
}

} // namespace

GalleryModel::GalleryModel() {
    // Between passes over a live source, so that its own picture is not starved.
    constexpr int restMs = 100;
    m_rest.setSingleShot(true);
    m_rest.setInterval(restMs);
    connect(&m_rest, &QTimer::timeout, this, &GalleryModel::startPass);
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
    if (first >= m_tiles.size()) {
        first != 0 ? m_rest.start() : m_rest.stop();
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
