#pragma once

#include "tests/support/files.hpp"
#include "tests/support/suite.hpp"
#include "ui/widgets/common/drawing_view.hpp"
#include "ui/widgets/main_window.hpp"
#include "ui/widgets/picture_view.hpp"

namespace framescope::test {

/// A main function for suites that open windows, with settings of their own.
int runWindowSuites(int argc, char** argv);

/// The window at 1366x768, worked by mouse and keyboard and read as a user would read it.
class WindowDriver {
public:
    enum class Start : std::uint8_t { Fresh, KeepingSettings };

    explicit WindowDriver(Start start = Start::Fresh);

    [[nodiscard]] ui::Workspace& workspace() { return m_workspace; }
    [[nodiscard]] ui::Document& document() { return m_workspace.active().document(); }
    [[nodiscard]] ui::MainWindow& window() { return m_window; }

    /// A path of object names, such as "brightness/value".
    template <class Widget = QWidget>
    [[nodiscard]] Widget* find(const QString& path) const {
        auto* widget = qobject_cast<Widget*>(findObject(path));
        if (widget == nullptr) {
            throw TestFailure("the window has no " + path.toStdString());
        }
        return widget;
    }

    /// `options` are a format and a size, such as "Y10P 8x2".
    void open(const QString& source, const QString& options = {});
    /// Waits until the picture reflects all that was done.
    void settle();
    [[nodiscard]] static bool eventually(const std::function<bool()>& condition);

    void click(const QString& path);
    void trigger(const QString& action);
    void press(int key, Qt::KeyboardModifiers modifiers = {});
    /// Replaces a field's text, and presses Enter unless told not to.
    void type(const QString& path, const QString& text, bool enter = true);
    void choose(const QString& path, const QString& label);
    void pickFormat(const QString& query, const QString& picker = "format");
    /// Answers the file or input dialog that is open.
    void answer(const QString& text);
    void hoverPixel(QPoint pixel);
    void clickPixel(QPoint pixel);

    /// Of a label, a field or a combo box.
    [[nodiscard]] QString textOf(const QString& path) const;
    [[nodiscard]] QString notices() const;
    [[nodiscard]] QString badges() const;
    /// A drawing's cell values: a word for each row, with bits in brackets where they have this look.
    [[nodiscard]] QString bitsIn(const QString& path, ui::BitCell::Look look = ui::BitCell::Look::Strong) const;
    [[nodiscard]] QString captionsIn(const QString& path) const;
    /// What the screen shows in the upper left of a picture pixel.
    [[nodiscard]] QRgb colourOnScreen(QPoint pixel) const;

private:
    [[nodiscard]] QObject* findObject(const QString& path) const;
    [[nodiscard]] ui::PictureView* picture() const { return find<ui::PictureView>("picture"); }
    void activate();

    bool m_startedFresh;
    ui::Workspace m_workspace;
    ui::MainWindow m_window;
};

} // namespace framescope::test
