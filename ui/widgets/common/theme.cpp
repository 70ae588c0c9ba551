#include "ui/widgets/common/theme.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/style.hpp"

#include <QApplication>
#include <QFontDatabase>
#include <QFontInfo>
#include <QToolTip>

namespace framescope::ui {
namespace {

struct ThemeColours {
    QColor window;
    QColor base;
    QColor button;
    QColor text;
    QColor highlight;
};

QPalette paletteFrom(const ThemeColours& colours) {
    QPalette palette(colours.button, colours.window);
    for (const QPalette::ColorRole role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, colours.text);
        palette.setColor(QPalette::Disabled, role, mixed(colours.text, colours.window, 0.58));
    }
    palette.setColor(QPalette::Base, colours.base);
    palette.setColor(QPalette::Disabled, QPalette::Base, colours.window);
    palette.setColor(QPalette::AlternateBase, mixed(colours.base, colours.text, 0.04));
    palette.setColor(QPalette::ToolTipBase, colours.base);
    palette.setColor(QPalette::PlaceholderText, mixed(colours.text, colours.base, 0.45));
    palette.setColor(QPalette::Highlight, colours.highlight);
    palette.setColor(QPalette::Disabled, QPalette::Highlight, mixed(colours.text, colours.window, 0.7));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, colours.highlight);
    return palette;
}

} // namespace

QPalette paletteOf(Theme theme) {
    if (theme == Theme::Dark) {
        return paletteFrom(
            {.window = 0x2b2d31, .base = 0x1e1f22, .button = 0x3a3d43, .text = 0xe6e7e9, .highlight = 0x3574d4});
    }
    return paletteFrom(
        {.window = 0xf1f2f4, .base = 0xffffff, .button = 0xf6f7f8, .text = 0x1b1d21, .highlight = 0x2a6fd6});
}

void applyTheme(Theme theme) {
    static const QPalette systemPalette = [] {
        const QPalette desktops = QApplication::palette();
        QApplication::setStyle(new ClearStyle);
        return desktops; // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): the application owns the style.
    }();
    const bool dark = theme == Theme::Dark || (theme == Theme::System && isDark(systemPalette));
    const QPalette palette = paletteOf(dark ? Theme::Dark : Theme::Light);
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
}

bool isDark(const QPalette& palette) {
    return palette.color(QPalette::Window).lightness() < 128;
}

QColor componentColour(Component component) {
    // From the palette that Okabe and Ito published for colour-blind readers.
    switch (component) {
    case Component::Y:
    case Component::V:
    case Component::Site: return 0xf0e442;
    case Component::Cb:
    case Component::S:
    case Component::Yr: return 0x56b4e9;
    case Component::Cr:
    case Component::H: return 0xcc79a7;
    case Component::R: return 0xd55e00;
    case Component::G: return 0x009e73;
    case Component::B: return 0x0072b2;
    case Component::I:
    case Component::Z: return 0xe69f00;
    case Component::C:
    case Component::A: break;
    }
    return 0xb4b4b4;
}

QColor traceColour(Component component, const QPalette& palette) {
    return mixed(componentColour(component), palette.color(QPalette::Text), isDark(palette) ? 0.15 : 0.3);
}

QString componentLabel(Component component) {
    return component == Component::Y ? "Y′" : toQt(nameOf(component));
}

QColor noticeColour(Notice::Level level) {
    switch (level) {
    case Notice::Level::Error: return 0xd9342b;
    case Notice::Level::Warning: return 0xe69f00;
    case Notice::Level::Note: break;
    }
    return 0x3d8be0;
}

QColor dimTextColour(const QPalette& palette) {
    return mixed(palette.color(QPalette::WindowText), palette.color(QPalette::Window), 0.34);
}

QColor textColourOn(const QColor& background) {
    constexpr int darkBelow = 105;
    // These are BT.601's weights, rounded.
    const double luma = (0.3 * background.red()) + (0.59 * background.green()) + (0.11 * background.blue());
    return luma < darkBelow ? Qt::white : Qt::black;
}

QColor mixed(const QColor& from, const QColor& to, double share) {
    const auto mix = [&](int a, int b) { return qRound(a + ((b - a) * share)); };
    return {mix(from.red(), to.red()), mix(from.green(), to.green()), mix(from.blue(), to.blue())};
}

QFont scaledFont(QFont font, double factor) {
    font.setPixelSize(qRound(QFontInfo(font).pixelSize() * factor));
    return font;
}

QFont boldFont(QFont font) {
    font.setBold(true);
    return font;
}

QFont monoFont(const QFont& sizeLike) {
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    font.setStyleHint(QFont::Monospace);
    font.setPixelSize(QFontInfo(sizeLike).pixelSize());
    return font;
}

} // namespace framescope::ui
