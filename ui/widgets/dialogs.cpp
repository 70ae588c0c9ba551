#include "ui/widgets/dialogs.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QAction>
#include <QApplication>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QGridLayout>
#include <QInputDialog>
#include <QMessageBox>
#include <QRegularExpression>

namespace framescope::ui {
namespace {

using OnFile = std::function<void(const QString& path, qsizetype filter)>;

QFileDialog* fileDialog(QWidget* parent, Workspace& workspace, const QString& title, const QStringList& filters,
                        const OnFile& onFile) {
    auto* dialog = new QFileDialog(parent, title, workspace.settings().windowValue("folder").toString());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setNameFilters(filters);
    QObject::connect(dialog, &QFileDialog::fileSelected, &workspace,
                     [&workspace, dialog, filters, onFile](const QString& path) {
                         workspace.settings().setWindowValue("folder", QFileInfo(path).absolutePath());
                         onFile(path, std::max<qsizetype>(0, filters.indexOf(dialog->selectedNameFilter())));
                     });
    return dialog;
}

/// Each filter ends in its suffix: "PNG (*.png)".
void askToSave(QWidget* parent, Workspace& workspace, const QString& title, const QString& name,
               const QStringList& filters, const OnFile& onFile) {
    QFileDialog* dialog = fileDialog(parent, workspace, title, filters, onFile);
    const auto followFilter = [dialog](const QString& filter) {
        dialog->setDefaultSuffix(filter.section("*.", 1, 1).chopped(1));
    };
    QObject::connect(dialog, &QFileDialog::filterSelected, dialog, followFilter);
    followFilter(filters.first());
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->selectFile(name + '.' + dialog->defaultSuffix());
    dialog->open();
}

QString stemOf(Workspace& workspace) {
    const SourceModel& source = workspace.document().source();
    const QString name = QFileInfo(fromPath(source.request().source)).completeBaseName().replace(':', '-');
    return source.kind() == SourceKind::Pipe ? "pipe" : name;
}

QString rawNameOf(Workspace& workspace, const Format& format) {
    const PicturePtr& picture = workspace.document().picture();
    return stemOf(workspace) +
           toQt(fmt::format("-{}-{}", toText(picture ? picture->shown.size() : Size{}), format.name));
}

} // namespace

void askToOpen(QWidget* parent, Workspace& workspace) {
    const QStringList filters = {QObject::tr("All files (*)"), QObject::tr("Raw frames (*.raw *.yuv *.rgb *.bin)"),
                                 QObject::tr("Pictures (*.png *.ppm *.pgm *.tif *.tiff *.jpg *.jpeg)")};
    QFileDialog* dialog =
        fileDialog(parent, workspace, QObject::tr("Open"), filters,
                   [&workspace](const QString& path, qsizetype /*filter*/) { workspace.open({toPath(path)}); });
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->open();
}

void askToSavePicture(QWidget* parent, Workspace& workspace) {
    const QStringList filters = {QObject::tr("PNG (*.png)"), QObject::tr("16-bit PNG (*.png)"),
                                 QObject::tr("TIFF (*.tiff)"), QObject::tr("16-bit TIFF (*.tiff)"),
                                 QObject::tr("PPM (*.ppm)")};
    // The frame on screen now, not the one that a live source has reached when the dialog closes.
    askToSave(parent, workspace, QObject::tr("Save picture"), stemOf(workspace), filters,
              [&workspace, picture = workspace.document().picture()](const QString& path, qsizetype filter) {
                  workspace.savePicture(picture, path, filter % 2 == 1 ? 16 : 8);
              });
}

void askToSaveRaw(QWidget* parent, Workspace& workspace) {
    askToSave(parent, workspace, QObject::tr("Save raw frame"),
              rawNameOf(workspace, *workspace.document().reading().switcherFormat()),
              {QObject::tr("Raw frame with a sidecar (*.raw)")},
              [&workspace, picture = workspace.document().picture()](const QString& path, qsizetype /*filter*/) {
                  workspace.saveRaw(picture, path);
              });
}

void askToRecord(QWidget* parent, Workspace& workspace) {
    const Format* format = workspace.document().reading().original().layout.format;
    askToSave(parent, workspace, QObject::tr("Record to"),
              format != nullptr ? rawNameOf(workspace, *format) : stemOf(workspace),
              {QObject::tr("Raw frames with a sidecar (*.raw)")},
              [&workspace](const QString& path, qsizetype /*filter*/) { workspace.startRecording(path); });
}

void askForPixel(QWidget* parent, Workspace& workspace) {
    auto* dialog = new QInputDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("Go to pixel"));
    dialog->setLabelText(QObject::tr("X, Y from 0, 0 at the top left:"));
    dialog->setTextValue(QString("%1, %2").arg(workspace.inspectedPixel().x()).arg(workspace.inspectedPixel().y()));
    QObject::connect(dialog, &QInputDialog::textValueSelected, &workspace, [&workspace](const QString& text) {
        const auto match = QRegularExpression(R"(^\s*(\d{1,9})\s*[,;x\s]\s*(\d{1,9})\s*$)").match(text);
        const QPoint pixel(match.captured(1).toInt(), match.captured(2).toInt());
        if (!match.hasMatch()) {
            workspace.report(QObject::tr("%1 is not a pixel. Write X and Y, such as 641, 212.")
                                 .arg(toQt(inQuotes(text.toStdString()))),
                             true);
        } else if (const Result<Probe> probe = workspace.document().probe(pixel); !probe) {
            workspace.report(toQt(probe.error().message), true);
        } else {
            workspace.goTo(pixel);
        }
    });
    dialog->open();
}

void showHelp(QWidget* parent, const QList<QAction*>& actions) {
    QList<std::pair<QString, QString>> rows = {
        {QObject::tr("Wheel"), QObject::tr("Zoom at the cursor")},
        {QObject::tr("Drag"), QObject::tr("Pan")},
        {QObject::tr("Click"), QObject::tr("Pin a pixel")},
        {QObject::tr("Up, Down"), QObject::tr("Step a number; with Shift, by 16")}};
    for (const QAction* action : actions) {
        if (!action->shortcut().isEmpty()) {
            rows.append(
                {action->shortcut().toString(QKeySequence::NativeText), action->text().remove('&').remove(u'…')});
        }
    }
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("help");
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("Keys and mouse"));
    auto* grid = new QGridLayout(dialog);
    grid->setHorizontalSpacing(16);
    constexpr int columns = 3;
    const auto perColumn = static_cast<int>((rows.size() + columns - 1) / columns);
    for (int index = 0; index < rows.size(); ++index) {
        QLabel* key = plainLabel(rows[index].first);
        key->setFont(boldFont(key->font()));
        grid->addWidget(key, index % perColumn, 2 * (index / perColumn), Qt::AlignRight);
        grid->addWidget(plainLabel(rows[index].second), index % perColumn, (2 * (index / perColumn)) + 1);
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);
    grid->addWidget(buttons, perColumn, 0, 1, 2 * columns);
    dialog->show();
}

void showAbout(QWidget* parent) {
    QMessageBox::about(
        parent, QObject::tr("About framescope"),
        QObject::tr(
            "framescope %1\n\nA raw-frame inspector for V4L2 cameras and files.\nMIT licence. Built with Qt %2.")
            .arg(QApplication::applicationVersion(), QT_VERSION_STR));
}

} // namespace framescope::ui
