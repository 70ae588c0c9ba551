#pragma once

#include "tests/support/frames.hpp"
#include "ui/model/document.hpp"

namespace framescope::test {

/// Runs the event loop until the condition holds. Fails the test if it never does.
inline void waitUntil(const std::function<bool()>& condition,
                      std::source_location where = std::source_location::current()) {
    constexpr int patienceMs = 60'000;
    if (!QTest::qWaitFor([&] { return condition(); }, patienceMs)) {
        throw TestFailure("what the test waited for did not happen", where);
    }
}

inline SourceRequest requestAs(const QString& source, std::string_view format, Size size) {
    return {.source = source.toStdString(), .options = {.format = &formatNamed(format), .size = size}};
}

/// One notice to a line.
inline QString textOfNotices(const QList<ui::Notice>& notices) {
    QStringList lines;
    for (const ui::Notice& notice : notices) {
        lines << notice.text;
    }
    return lines.join('\n');
}

/// A document with the models that it needs, and no widget.
struct BareDocument {
    ui::DisplayModel display;
    ui::Viewport viewport;
    ui::Document document{display, viewport};

    void settle() const {
        waitUntil([&] { return !document.isBusy(); });
    }
    void waitForPicture() const {
        waitUntil([&] { return document.picture() != nullptr; });
    }
    void open(const SourceRequest& request) {
        document.sourceModel().open(request);
        settle();
    }
    [[nodiscard]] QString notices() const { return textOfNotices(document.notices()); }
    [[nodiscard]] QByteArray shownBytes() const {
        return document.picture() ? toByteArray(document.picture()->shown.frame().bytes) : QByteArray();
    }
};

} // namespace framescope::test
