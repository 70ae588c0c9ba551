#pragma once

#include "ui/widgets/main_window.hpp"

#include <QElapsedTimer>

namespace framescope::bench {

/// The real window at 1920x1080, and what reaches its screen.
class WatchedWindow : public QObject {
public:
    explicit WatchedWindow(const QString& file);

    [[nodiscard]] ui::Workspace& workspace() { return m_workspace; }
    /// How many different pictures have been painted.
    [[nodiscard]] int picturesPainted() const { return m_pictures; }
    /// Runs the event loop until the next paint of a new picture, or of any. Returns the time taken, in ms.
    double untilPainted(bool needsNewPicture = true);
    static void wait(int ms);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    ui::Workspace m_workspace;
    ui::MainWindow m_window{m_workspace};
    std::weak_ptr<const ui::Picture> m_painted;
    int m_pictures = 0;
    int m_paints = 0;
};

} // namespace framescope::bench
