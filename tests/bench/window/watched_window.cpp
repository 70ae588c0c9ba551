#include "tests/bench/window/watched_window.hpp"

#include <QEventLoop>
#include <QGuiApplication>
#include <QTimer>

namespace framescope::bench {

WatchedWindow::WatchedWindow(const QString& file) {
    m_window.findChild<QWidget*>("picture")->installEventFilter(this);
    m_workspace.open({file.toStdString()});
    m_window.setGeometry(0, 0, 1920, 1080);
    m_window.show();
}

bool WatchedWindow::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (const ui::PicturePtr& picture = m_workspace.active().document().picture();
        picture && event->type() == QEvent::Paint) {
        ++m_paints;
        if (m_painted.lock() != picture) {
            m_painted = picture;
            ++m_pictures;
        }
    }
    return false;
}

double WatchedWindow::untilPainted(bool needsNewPicture) {
    QElapsedTimer clock;
    clock.start();
    const int& count = needsNewPicture ? m_pictures : m_paints;
    for (const int before = count; count == before;) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    // Waits for the X server too.
    QGuiApplication::sync();
    return static_cast<double>(clock.nsecsElapsed()) / 1e6;
}

void WatchedWindow::wait(int ms) {
    QEventLoop loop;
    QTimer::singleShot(ms, Qt::PreciseTimer, &loop, &QEventLoop::quit);
    loop.exec();
}

} // namespace framescope::bench
