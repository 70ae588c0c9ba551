#include "core/input/marked_frames.hpp"

#include "core/input/limits.hpp"

#include <algorithm>

namespace framescope {
namespace {

class MarkScan {
public:
    MarkScan(const File& file, const FrameMarks& marks) : m_file(&file), m_marks(&marks), m_size(file.size()) {}

    Status scanFrom(std::int64_t position) {
        while (position < m_size) {
            if (std::ssize(records) >= mostMarkedFrames) {
                return fail(ErrorCode::Unsupported, "it has more frames than the limit of {}. Read it through a pipe.",
                            mostMarkedFrames);
            }
            FS_TRY(record, m_marks->locate(position));
            if (record) {
                records.push_back(std::move(*record));
                m_spacing = records.back().end() - position;
                position = records.back().end();
            }
            // A frame that runs past the end may have swallowed the next, as may one that no mark follows.
            if (!record || position > m_size) {
                FS_TRY(resumed, resumeAfter(position));
                position = resumed;
            }
        }
        return {};
    }

    std::vector<FrameRecord> records;
    std::vector<std::string> omissions;

private:
    /// The end of the file if there is none.
    [[nodiscard]] Result<std::int64_t> nextMarkFrom(std::int64_t position) const {
        while (true) {
            FS_TRY(found, m_file->find(m_marks->mark, position, m_size));
            if (!found) {
                return m_size;
            }
            FS_TRY(record, m_marks->locate(*found));
            if (record) {
                return *found;
            }
            position = *found + 1;
        }
    }

    /// Accounts for a mark that is not where it is due, and returns where the next one is.
    Result<std::int64_t> resumeAfter(std::int64_t due) {
        FS_TRY(next, nextMarkFrom(records.empty() ? due : records.back().position));
        if (next >= due) {
            FS_CHECK(accountForGap(due, next));
        } else if (next < m_size) {
            FrameRecord& swallower = records.back();
            swallower.length = next - swallower.position;
            swallower.damage = lostBytesMessage(due - next);
        }
        return next;
    }

    Status accountForGap(std::int64_t start, std::int64_t end) {
        constexpr std::int64_t longestBlankTail = 16;
        const std::int64_t gap = end - start;
        FS_TRY(tail, m_file->read(start, std::min(gap, longestBlankTail)));
        if (end == m_size && gap <= longestBlankTail && trimmed(textOf(tail)).empty()) {
            return {};
        }
        if (!areStrayBytes(gap, m_spacing)) {
            // Counting the frames that the gap held keeps the numbers of those after it right.
            const bool isBetweenFrames = m_spacing != 0 && end < m_size;
            const std::int64_t lost =
                isBetweenFrames ? std::max<std::int64_t>(1, (gap + (m_spacing / 2)) / m_spacing) : 1;
            for (std::int64_t frame = 0; frame < std::min(lost, mostMarkedFrames); ++frame) {
                const std::int64_t position = start + (frame * (gap / lost));
                records.push_back({.position = position, .damage = missingMarkMessage(position)});
            }
        } else if (end < m_size) {
            records.back().damage = strayBytesMessage(gap, start);
        } else {
            omissions.push_back(strayBytesMessage(gap, start));
        }
        return {};
    }

    const File* m_file;
    const FrameMarks* m_marks;
    std::int64_t m_size;
    std::int64_t m_spacing = 0; ///< From the last mark to the next that was due.
};

} // namespace

Result<std::vector<FrameRecord>> findMarkedFrames(const File& file, std::int64_t position, const FrameMarks& marks,
                                                  ClipInfo& info) {
    MarkScan scan(file, marks);
    FS_CHECK(scan.scanFrom(position));
    if (std::ranges::all_of(scan.records, [](const FrameRecord& record) { return record.length == 0; })) {
        return fail(ErrorCode::Corrupt, "it holds no frame.");
    }
    std::ranges::move(scan.omissions, std::back_inserter(info.omissions));
    return std::move(scan.records);
}

std::string lostBytesMessage(std::int64_t lost) {
    return fmt::format("The next frame starts {} too soon, so bytes are lost from this one.", counted(lost, "byte"));
}

std::string missingMarkMessage(std::int64_t position) {
    return fmt::format("It should start at byte {}, but its mark is not there.", position);
}

std::string strayBytesMessage(std::int64_t count, std::int64_t position) {
    return fmt::format("A frame's mark is due at byte {}, but is not there. The {} from there on belong to no frame, "
                       "and are left out.",
                       position, counted(count, "byte"));
}

} // namespace framescope
