#include "core/input/pictures/picture.hpp"

#include "core/format/table.hpp"
#include "core/input/file_clip.hpp"
#include "core/input/pictures/picture_readers.hpp"

#include <algorithm>
#include <mutex>

namespace framescope {
namespace {

/// Decodes a picture when it is asked for, and keeps the last.
class DecodedClip final : public Clip {
public:
    DecodedClip(PictureSet pictures, ClipInfo info, std::int64_t firstIndex, DecodedPicture first)
        : m_pictures(std::move(pictures)), m_info(std::move(info)), m_usual(first.reading.layout),
          m_keptIndex(firstIndex), m_kept(frameOf(std::move(first))) {}

    [[nodiscard]] const ClipInfo& info() const override { return m_info; }
    [[nodiscard]] Result<std::int64_t> frameCount(const Layout& /*layout*/) const override { return m_pictures.count; }

private:
    [[nodiscard]] Frame frameOf(DecodedPicture picture) const {
        Frame frame = Frame::holding(std::move(picture.bytes));
        frame.isDecoded = true;
        frame.damage = std::move(picture.damage);
        if (picture.reading.layout != m_usual) {
            frame.ownLayout = std::make_shared<const Layout>(picture.reading.layout);
        }
        return frame;
    }

    [[nodiscard]] Result<Frame> readFrame(std::int64_t index, const Layout& layout) const override {
        const std::scoped_lock lock(m_mutex);
        if (index != m_keptIndex) {
            Result<DecodedPicture> picture = m_pictures.decode(index);
            m_kept = picture ? frameOf(std::move(*picture)) : Frame::unreadable(picture.error().message);
            m_keptIndex = index;
        }
        return withinFrame(m_kept, layout);
    }

    PictureSet m_pictures;
    ClipInfo m_info;
    Layout m_usual;
    mutable std::mutex m_mutex;
    mutable std::int64_t m_keptIndex;
    mutable Frame m_kept;
};

/// The first picture that can be decoded gives the clip its layout.
Result<std::shared_ptr<const Clip>> clipOfDecoded(PictureSet pictures, std::string_view typeName, ClipInfo info) {
    Result<DecodedPicture> first = pictures.decode(0);
    std::int64_t index = 0;
    for (std::int64_t later = 1; !first && later < pictures.count; ++later) {
        if (Result<DecodedPicture> picture = pictures.decode(later)) {
            first = std::move(picture);
            index = later;
        }
    }
    FS_CHECK(first);
    info.stated = ReadOptions::stating(first->reading);
    info.origin = fmt::format("{} picture, decoded to {}", typeName, info.stated.format->name);
    info.marksFrames = true;
    std::ranges::move(pictures.notes, std::back_inserter(info.notes));
    std::ranges::move(pictures.omissions, std::back_inserter(info.omissions));
    return std::make_shared<const DecodedClip>(std::move(pictures), std::move(info), index, std::move(*first));
}

} // namespace

Layout layoutOfSamples(Size size, int channels, int depth) {
    const bool isDeep = depth > 8;
    std::string_view name = isDeep ? "RGB48" : "RGB24";
    if (channels == 4) {
        name = isDeep ? "RGBA64" : "RGBA32";
    } else if (channels == 1) {
        name = isDeep ? "Y16" : "GREY";
    }
    Layout layout = tightLayout(formatNamed(name), size);
    if (depth % 8 != 0) {
        layout.corrections.bits = depth;
    }
    return layout;
}

bool isNamedLikePicture(const Path& path) {
    static constexpr auto extensions =
        std::to_array<std::string_view>({".PNG", ".APNG", ".TIF", ".TIFF", ".PGM", ".PPM", ".PNM", ".JPG", ".JPEG"});
    return std::ranges::count(extensions, upperCase(path.extension().string())) != 0;
}

Result<std::shared_ptr<const Clip>> openPicture(File file, const FileType& type, const ClipInfo& outer) {
    ClipInfo info{.kind = ClipInfo::Kind::Picture,
                  .warnings = outer.warnings,
                  .omissions = outer.omissions,
                  .notes = outer.notes,
                  .isUnpacked = outer.isUnpacked};
    if (type.reader == FileType::Reader::Jpeg) {
        info.stated.format = &formatNamed("JPEG");
        info.origin = "JPEG data";
        return std::make_shared<const FileClip>(std::move(file), std::move(info));
    }
    if (type.reader == FileType::Reader::Pnm) {
        FS_TRY(records, readPnm(file, info));
        return std::make_shared<const FileClip>(std::move(file), std::move(info), std::move(records));
    }
    const bool isPng = type.reader == FileType::Reader::Png;
    const auto shared = std::make_shared<const File>(std::move(file));
    FS_TRY(pictures, isPng ? readPng(shared) : readTiff(shared));
    return clipOfDecoded(std::move(pictures), isPng ? "PNG" : "TIFF", std::move(info));
}

} // namespace framescope
