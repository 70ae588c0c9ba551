// The actions of the tools and of the comparison. The rest are in actions.cpp.

#include "core/format/table.hpp"
#include "ui/model/reading_command.hpp"
#include "ui/model/strings.hpp"
#include "ui/model/workspace.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/commands/dialogs.hpp"
#include "ui/widgets/common/icons.hpp"

#include <QClipboard>
#include <QGuiApplication>

namespace framescope::ui {

void Actions::makeCopyActions() {
    const auto copy = [this](const Result<std::string>& text, const QString& success) {
        if (!text) {
            m_workspace->notices().report(Notice::error(text.error()));
            return;
        }
        QGuiApplication::clipboard()->setText(toQt(*text));
        m_workspace->notices().reportOutcome({}, success);
    };
    for (const auto& [name, text, style] :
         {std::tuple{"copyText", tr("&Copy pixel or region as text"), TextStyle::Table},
          {"copyCsv", tr("Copy as CS&V"), TextStyle::Csv},
          {"copyArray", tr("Copy as a C &array"), TextStyle::CArray}}) {
        copyValues << make(
            name, text, style == TextStyle::Table ? QList<QKeySequence>{QKeySequence::Copy} : QList<QKeySequence>(),
            [this, copy, chosen = style] { copy(m_workspace->inspection().valuesAsText(chosen), {}); }, hasPicture());
    }
    for (const Choice<Tool>& tool : toolChoices) {
        copyCommand << make(
            toQt(tool.word) + "Command", toQt(tool.label), {},
            [this, copy, tool] {
                const Result<std::string> command =
                    readingAsCommand(tool.value, m_workspace->active(), m_workspace->comparison());
                copy(command, tr("Copied: %1").arg(toQt(command.value_or(""))));
            },
            hasPicture());
    }
}

void Actions::makeToolActions() {
    using Page = ViewOptions::Page;
    using Pane = ViewOptions::Tool;
    ViewOptions* view = &m_workspace->view();
    const auto makePage = [&](const QString& name, const QString& text, const QString& tip, Qt::Key key, Page page) {
        QAction* action =
            make(name, text, {key}, [view, page] { view->show(view->page() == page ? Page::Picture : page); });
        setButtonText(action, action->iconText(), tip);
        checkWhile(action, [view, page] { return view->page() == page; });
        return action;
    };
    gallery = makePage("gallery", tr("&Gallery"), tr("Show the same bytes as every format that they could be"),
                       Qt::Key_T, Page::Gallery);
    layouts = makePage("layouts", tr("&Layouts"), tr("Show the bit layouts of several formats side by side"), Qt::Key_L,
                       Page::Layouts);
    pipeline =
        makePage("pipeline", tr("&Pipeline and report"),
                 tr("Show the route from the sensor, what is wrong with it, and all else that is known of the camera"),
                 Qt::Key_M, Page::Pipeline);
    exportLayouts =
        make("exportLayouts", tr("&Export layouts…"), {}, [] {}, [view] { return view->page() == Page::Layouts; });
    exportLayouts->setIconText(tr("Export…"));
    for (const auto& [name, text, key, pane] : {std::tuple{"hex", tr("He&x"), Qt::Key_1, Pane::Hex},
                                                {"histogram", tr("&Histogram"), Qt::Key_2, Pane::Histogram},
                                                {"profiles", tr("&Profiles"), Qt::Key_3, Pane::Profiles},
                                                {"bitCounts", tr("&Bits"), Qt::Key_4, Pane::Bits},
                                                {"findings", tr("&Findings"), Qt::Key_5, Pane::Findings}}) {
        const Condition isShown = [view, own = pane] { return view->page() == Page::Picture && view->tool() == own; };
        tools << make(name, text, {key}, [view, isShown, own = pane] { view->show(isShown() ? Pane::None : own); });
        checkWhile(tools.last(), isShown);
    }
    logCounts = makeSwitch(tr("Lo&garithmic counts"), {}, ViewOptions::logCounts);
}

void Actions::makeComparisonActions() {
    using Mode = ComparisonModel::Mode;
    using Options = ComparisonModel::Settings;
    ComparisonModel* comparison = &m_workspace->comparison();
    const Condition isOn = [comparison] { return comparison->isOn(); };
    const auto makeStart = [&](const QString& name, const QString& text, const QList<QKeySequence>& keys, bool editsB,
                               const std::function<void()>& start) {
        const auto run = [this, start, editsB] {
            m_workspace->view().show(ViewOptions::Page::Picture);
            start();
            m_workspace->active().chooseB(editsB);
        };
        startComparison << make(name, text, keys, run,
                                [this] { return m_workspace->comparison().a().picture() != nullptr; });
    };
    makeStart("compareWithFile", tr("With another &file…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_O}, false,
              [this] { askToCompare(m_window, *m_workspace); });
    makeStart("compareWithReading", tr("With the same bytes, read another &way"), {}, true,
              [comparison] { comparison->compareWithOtherReading(); });
    makeStart("compareWithConversion", tr("With its &conversion to another format"), {}, true,
              [comparison] { comparison->compareWithConversion(formatNamed("RGB565")); });
    makeStart("freezeReference", tr("With this frame, frozen as a &reference"), {Qt::Key_R}, false,
              [comparison] { comparison->freezeReference(); });
    endComparison = make(
        "endComparison", tr("&End the comparison"), {Qt::CTRL | Qt::Key_W}, [comparison] { comparison->close(); },
        isOn);
    endComparison->setIcon(iconOf(Glyph::Close));

    for (const auto& [name, text, mode] : {std::tuple{"sideBySide", tr("&Side by side"), Mode::SideBySide},
                                           {"wipe", tr("W&ipe"), Mode::Wipe},
                                           {"flip", tr("F&lip"), Mode::Flip},
                                           {"difference", tr("&Difference"), Mode::Difference}}) {
        comparisonModes << make(
            name, text, {},
            [comparison, own = mode] { comparison->edit([&](Options& options) { options.mode = own; }); }, isOn);
        checkWhile(comparisonModes.last(), [comparison, own = mode] { return comparison->settings().mode == own; });
    }
    const auto makeToggle = [&](const QString& name, const QString& text, bool Options::* member) {
        QAction* action = make(
            name, text, {},
            [comparison, member] { comparison->edit([&](Options& options) { options.*member = !(options.*member); }); },
            isOn);
        checkWhile(action, [comparison, member] { return comparison->settings().*member; });
        return action;
    };
    showB = makeToggle("showB", tr("Show B in place of A (or &hold B)"), &Options::isFlipped);
    compareDisplayed = makeToggle("compareDisplayed", tr("Compare displayed c&olours"), &Options::displayedColours);
    editA = make("editA", tr("Edit &A"), {}, [this] { m_workspace->active().chooseB(false); }, isOn);
    editB = make("editB", tr("Edit &B"), {}, [this] { m_workspace->active().chooseB(true); }, isOn);
    setButtonText(editA, "A", tr("Apply the format, the layout and the tools to A"));
    setButtonText(editB, "B", tr("Apply the format, the layout and the tools to B"));
    checkWhile(editA, [this] { return !m_workspace->active().isB(); });
    checkWhile(editB, [this] { return m_workspace->active().isB(); });

    const Condition differs = [comparison] {
        const auto& result = comparison->result();
        return result && *result && (*result)->totals.differingPixels > 0;
    };
    nextDifference = make(
        "nextDifference", tr("&Next difference"), {Qt::Key_N}, [this] { m_workspace->inspection().goToDifference(1); },
        differs);
    previousDifference = make(
        "previousDifference", tr("&Previous difference"), {Qt::SHIFT | Qt::Key_N},
        [this] { m_workspace->inspection().goToDifference(-1); }, differs);
    nextDifference->setIcon(iconOf(Glyph::Next));
    previousDifference->setIcon(iconOf(Glyph::Previous));
}

} // namespace framescope::ui
