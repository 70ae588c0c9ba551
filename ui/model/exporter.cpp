#include "ui/model/exporter.hpp"

#include "core/open/overwrite.hpp"
#include "core/store/output_file.hpp"
#include "core/store/picture_export.hpp"
#include "core/store/raw_export.hpp"
#include "ui/model/call_later.hpp"
#include "ui/model/strings.hpp"

#include <QDeadlineTimer>

namespace framescope::ui {

Status Exporter::checkOutput(const Path& path) const {
    return checkMayWrite(path, m_inputs());
}

void Exporter::showPercent(std::optional<int> percent) {
    if (m_percent != percent) {
        m_percent = percent;
        emit progressed();
    }
}

void Exporter::save(const QString& path, std::function<Status(const Path&)> write) {
    const std::string target = toPath(path);
    const Status allowed = checkOutput(target);
    if (!allowed) {
        emit reported(Notice::error(allowed.error()));
        return;
    }
    const auto finish = [this, target](const Status& status) {
        showPercent(std::nullopt);
        if (status) {
            emit reported(Notice::note(tr("Saved %1.").arg(toQt(inQuotes(target)))));
        } else {
            emit reported(Notice::onFailure(status.error()));
        }
    };
    m_jobs.append([write = std::move(write), target] { return write(target); }, finish);
}

void Exporter::savePicture(const PicturePtr& picture, const QString& path, int depth, std::optional<Region> region) {
    // A save that is over within this time shows no progress.
    constexpr int quietMs = 300;
    const auto mayGoOn = [this, cancellations = m_cancellations.load(), quiet = QDeadlineTimer(quietMs),
                          last = -1](double share) mutable {
        const auto now = static_cast<int>(100 * share);
        if (quiet.hasExpired() && now != last) {
            last = now;
            callLater(this, [this, now] { showPercent(isBusy() ? std::optional(now) : std::nullopt); });
        }
        return m_cancellations == cancellations;
    };
    save(path, [picture, depth, region, mayGoOn](const Path& target) -> Status {
        const std::optional<PictureType> type = pictureTypeOf(target);
        if (!type) {
            return fail(ErrorCode::BadArgument, "{} was not saved. End its name in .png, .tiff or .ppm.",
                        inQuotes(target.string()));
        }
        return writePicture(
            target, picture->shown,
            {.type = *type, .depth = depth, .display = picture->display, .region = region, .mayGoOn = mayGoOn});
    });
}

void Exporter::saveRaw(const PicturePtr& picture, const QString& path, std::optional<Region> region) {
    save(path, [picture, region](const Path& target) {
        if (region) {
            return saveRawRegion(target, picture->shown, *region);
        }
        if (picture->request.convertTo != nullptr || picture->fetched.frame.ownLayout) {
            return saveRawFrame(target, picture->shown.frame(), picture->shown.reading());
        }
        // A compressed frame is saved as it came, not as decoded.
        return saveRawFrame(target, picture->fetched.frame, picture->request.reading);
    });
}

void Exporter::saveBytes(const QByteArray& content, const QString& path) {
    save(path, [content](const Path& target) {
        return writeWholeFile(target, bytesOf({content.constData(), static_cast<std::size_t>(content.size())}));
    });
}

} // namespace framescope::ui
