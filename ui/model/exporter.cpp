#include "ui/model/exporter.hpp"

#include "core/source/output_file.hpp"
#include "core/source/pictures/picture.hpp"
#include "core/source/raw_export.hpp"
#include "core/source/sidecar.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

Status Exporter::checkOutput(const Path& path) const {
    for (const std::string& source : m_inputs()) {
        FS_CHECK(checkNotSameFile(source, path));
        FS_CHECK(checkNotSameFile(sidecarPathOf(source), path));
    }
    return {};
}

void Exporter::save(const QString& path, std::function<Status(const Path&)> write) {
    if (const Status allowed = checkOutput(toPath(path)); !allowed) {
        emit reported(toQt(allowed.error().message), true);
        return;
    }
    m_jobs.append([write = std::move(write), target = toPath(path)] { return write(target); },
                  [this, path](const Status& status) {
                      emit reported(status ? tr("Saved %1.").arg(toQt(inQuotes(toPath(path))))
                                           : toQt(status.error().message),
                                    !status);
                  });
}

void Exporter::savePicture(const PicturePtr& picture, const QString& path, int depth, std::optional<Region> region) {
    save(path, [picture, depth, region](const Path& target) -> Status {
        const std::optional<PictureType> type = pictureTypeOf(target);
        if (!type) {
            return fail(ErrorCode::BadArgument, "{} was not saved. End its name in .png, .tiff or .ppm.",
                        inQuotes(target.string()));
        }
        return writePicture(target, picture->shown, {*type, depth, picture->display, region});
    });
}

void Exporter::saveRaw(const PicturePtr& picture, const QString& path, std::optional<Region> region) {
    save(path, [picture, region](const Path& target) {
        if (region) {
            return saveRawRegion(target, picture->shown, *region);
        }
        // A compressed frame is saved as it came, not as decoded.
        return picture->request.convertTo != nullptr
                   ? saveRawFrame(target, picture->shown.frame(), picture->shown.reading())
                   : saveRawFrame(target, picture->fetched.frame, picture->request.reading);
    });
}

void Exporter::saveBytes(const QByteArray& content, const QString& path) {
    save(path, [content](const Path& target) {
        return writeWholeFile(target, bytesOf({content.constData(), static_cast<std::size_t>(content.size())}));
    });
}

} // namespace framescope::ui
