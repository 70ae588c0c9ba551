#include "tests/window/driver.hpp"

#include "core/format/table.hpp"

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QScrollArea>

namespace framescope::test {
namespace {

constexpr int patienceMs = 60'000;

bool clearSettings() {
    QSettings(QSettings::IniFormat, QSettings::UserScope, "framescope", "framescope").clear();
    return true;
}

/// The offscreen platform warns at every popup, which would bury a failure in the log.
void silencePlatformWarnings() {
    static QtMessageHandler testLog = nullptr;
    const QtMessageHandler filter = [](QtMsgType type, const QMessageLogContext& context, const QString& message) {
        if (!message.startsWith("This plugin does not support")) {
            testLog(type, context, message);
        }
    };
    if (const QtMessageHandler before = qInstallMessageHandler(filter); before != filter) {
        testLog = before;
    }
}

} // namespace

int runWindowSuites(int argc, char** argv) {
    const Scratch home;
    qputenv("XDG_CONFIG_HOME", home.path("config").toUtf8());
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    return runSuites(argc, argv);
}

WindowDriver::WindowDriver(Start start)
    : m_startedFresh(start == Start::Fresh && clearSettings()), m_window(m_workspace) {
    silencePlatformWarnings();
    if (m_startedFresh) {
        m_window.resize(1366, 768);
    }
    m_window.show();
    activate();
}

void WindowDriver::activate() {
    m_window.activateWindow();
    if (!QTest::qWaitForWindowActive(&m_window, patienceMs)) {
        throw TestFailure("the window did not become active");
    }
}

QObject* WindowDriver::findObject(const QString& path) const {
    QObject* object = nullptr;
    for (const QString& name : path.split('/')) {
        const QObject* parent = object != nullptr ? object : &m_window;
        object = parent->findChild<QWidget*>(name);
        if (object == nullptr) {
            return parent->findChild<QAction*>(name);
        }
    }
    return object;
}

bool WindowDriver::eventually(const std::function<bool()>& condition) {
    return QTest::qWaitFor([&] { return condition(); }, patienceMs);
}

void WindowDriver::settle() {
    // A running source is never at rest.
    if (!eventually([&] {
            return (m_workspace.active().player().isRunning() && document().picture()) || !m_workspace.isBusy();
        })) {
        throw TestFailure("the window did not settle");
    }
    QApplication::processEvents();
    QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

void WindowDriver::open(const QString& source, const QString& options) {
    SourceRequest request{source.toStdString()};
    if (const QStringList words = options.split(' '); words.size() == 2) {
        request.options = {.format = &formatNamed(words[0].toStdString()),
                           .size = must(parseSize(words[1].toStdString()))};
    }
    m_workspace.open(request);
    settle();
}

void WindowDriver::click(const QString& path) {
    QWidget* widget = find(path);
    if (!widget->isVisible() || !widget->isEnabled()) {
        throw TestFailure(path.toStdString() + " cannot be clicked");
    }
    QTest::mouseClick(widget, Qt::LeftButton, {}, QPoint(std::min(8, widget->width() / 2), widget->height() / 2));
    settle();
}

void WindowDriver::trigger(const QString& action) {
    m_window.findChild<QAction*>(action)->trigger();
    settle();
}

void WindowDriver::press(int key, Qt::KeyboardModifiers modifiers) {
    QTest::keyClick(m_window.focusWidget(), static_cast<Qt::Key>(key), modifiers);
    settle();
}

void WindowDriver::type(const QString& path, const QString& text, bool enter) {
    auto* field = find<QLineEdit>(path);
    field->setFocus();
    field->selectAll();
    QTest::keyClick(field, Qt::Key_Delete);
    QTest::keyClicks(field, text);
    if (enter) {
        QTest::keyClick(field, Qt::Key_Return);
    }
    settle();
}

void WindowDriver::choose(const QString& path, const QString& label) {
    auto* box = find<QComboBox>(path);
    if (!eventually([&] { return box->isVisible() && box->findText(label, Qt::MatchStartsWith) >= 0; })) {
        throw TestFailure(path.toStdString() + " does not offer " + label.toStdString());
    }
    const int exact = box->findText(label);
    box->showPopup();
    box->view()->setCurrentIndex(
        box->model()->index(exact >= 0 ? exact : box->findText(label, Qt::MatchStartsWith), 0));
    QTest::keyClick(box->view(), Qt::Key_Return);
    activate();
    settle();
}

void WindowDriver::pickFormat(const QString& query, const QString& picker) {
    QTest::mouseClick(find(picker), Qt::LeftButton);
    QTest::keyClicks(find(picker + "/formatSearch"), query);
    QTest::keyClick(find(picker + "/formatSearch"), Qt::Key_Return);
    activate();
    settle();
}

void WindowDriver::answer(const QString& text) {
    auto* dialog = m_window.findChild<QDialog*>();
    auto* named = dialog->findChild<QLineEdit*>("fileNameEdit");
    QLineEdit* field = named != nullptr ? named : dialog->findChild<QLineEdit*>();
    field->setText(text);
    QTest::keyClick(field, Qt::Key_Return);
    activate();
    settle();
}

void WindowDriver::hoverPixel(QPoint pixel) {
    const QPointF position = picture()->positionOf(pixel);
    QMouseEvent move(QEvent::MouseMove, position, picture()->mapToGlobal(position), Qt::NoButton, {}, {});
    QApplication::sendEvent(picture(), &move);
}

void WindowDriver::clickPixel(QPoint pixel) {
    const QPointF position = picture()->positionOf(pixel);
    QTest::mouseClick(picture(), Qt::LeftButton, {},
                      QPoint(static_cast<int>(position.x()), static_cast<int>(position.y())));
    picture()->setFocus();
    settle();
}

QString WindowDriver::textOf(const QString& path) const {
    const QWidget* widget = find(path);
    return widget->isVisible() ? widget->property(widget->inherits("QComboBox") ? "currentText" : "text").toString()
                               : QString();
}

QString WindowDriver::notices() const {
    QStringList texts;
    for (const QLabel* label : find("notices")->findChildren<QLabel*>("notice")) {
        if (!label->parentWidget()->isHidden()) {
            texts << label->text();
        }
    }
    return texts.join('\n');
}

QString WindowDriver::badges() const {
    QStringList texts;
    for (const ui::Notice& badge : picture()->badges()) {
        texts << badge.text;
    }
    return texts.join('\n');
}

QString WindowDriver::bitsIn(const QString& path, ui::BitCell::Look look) const {
    QString bits;
    int top = -1;
    for (const ui::BitCell& cell : find<ui::DrawingView>(path)->drawing().cells) {
        if (cell.rect.top() != top) {
            top = cell.rect.top();
            bits += ' ';
        }
        bits += cell.look == look ? '[' + cell.value + ']' : cell.value;
    }
    return bits.remove("][").trimmed();
}

QString WindowDriver::captionsIn(const QString& path) const {
    QStringList texts;
    for (const ui::Caption& caption : find<ui::DrawingView>(path)->drawing().captions) {
        texts << caption.text;
    }
    return texts.join(' ');
}

QRgb WindowDriver::colourOnScreen(QPoint pixel) const {
    const QPointF quarter = (picture()->positionOf(pixel + QPoint(1, 1)) - picture()->positionOf(pixel)) / 4;
    const QPointF position = (picture()->positionOf(pixel) - quarter) * picture()->devicePixelRatioF();
    return picture()->grab().toImage().pixel(static_cast<int>(position.x()), static_cast<int>(position.y()));
}

} // namespace framescope::test
