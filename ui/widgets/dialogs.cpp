#include "ui/widgets/dialogs.hpp"

#include "core/store/presets.hpp"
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

QString stemOf(Workspace& workspace) {
    const SourceModel& source = workspace.document().source();
    const QString name = QFileInfo(fromPath(source.request().source)).completeBaseName().replace(':', '-');
    return source.kind() == SourceKind::Pipe || name.isEmpty() ? "frame" : name;
}

QString rawNameOf(Workspace& workspace, const Format& format) {
    const PicturePtr& picture = workspace.document().picture();
    return stemOf(workspace) +
           toQt(fmt::format("-{}-{}", toText(picture ? picture->shown.size() : Size{}), format.name));
}

void askForSource(QWidget* parent, Workspace& workspace, const QString& title,
                  const std::function<void(const SourceRequest&)>& open) {
    const QStringList filters = {QObject::tr("All files (*)"),
                                 QObject::tr("Raw frames (*.raw *.yuv *.rgb *.bin *.y4m *.npy *.gz)"),
                                 QObject::tr("Text dumps (*.txt *.log *.hex *.h *.c *.csv)"),
                                 QObject::tr("Pictures (*.png *.ppm *.pgm *.tif *.tiff *.jpg *.jpeg)")};
    QFileDialog* dialog = fileDialog(parent, workspace, title, filters,
                                     [open](const QString& path, qsizetype /*filter*/) { open({toPath(path)}); });
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->open();
}

/// Saves the frame on screen now, not the one that a live source has reached when the dialog closes.
void askToSaveShown(QWidget* parent, Workspace& workspace, const QString& title, std::optional<Region> region) {
    QStringList filters = {QObject::tr("PNG (*.png)"), QObject::tr("16-bit PNG (*.png)"), QObject::tr("TIFF (*.tiff)"),
                           QObject::tr("16-bit TIFF (*.tiff)"), QObject::tr("PPM (*.ppm)")};
    if (region) {
        filters << QObject::tr("Raw with a sidecar (*.raw)");
    }
    askToSave(parent, workspace, title, stemOf(workspace), filters,
              [&workspace, picture = workspace.document().picture(), region](const QString& path, qsizetype filter) {
                  if (region && path.endsWith(".raw")) {
                      workspace.exporter().saveRaw(picture, path, region);
                  } else {
                      workspace.exporter().savePicture(picture, path, filter == 1 || filter == 3 ? 16 : 8, region);
                  }
              });
}

QInputDialog* inputDialog(QWidget* parent, const QString& title, const QString& label, const QString& text) {
    auto* dialog = new QInputDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setLabelText(label);
    dialog->setTextValue(text);
    return dialog;
}

/// Asks for as many whole numbers as `start` has.
void askForNumbers(QWidget* parent, Workspace& workspace, const QString& title, const QString& label,
                   const QList<int>& start, const std::function<Status(const QList<int>&)>& apply) {
    QStringList shown;
    for (const int number : start) {
        shown << QString::number(number);
    }
    QInputDialog* dialog = inputDialog(parent, title, label, shown.join(", "));
    QObject::connect(dialog, &QInputDialog::textValueSelected, &workspace,
                     [&workspace, shown, apply](const QString& text) {
                         QList<int> numbers;
                         bool isValid = true;
                         for (const QString& word : text.split(QRegularExpression(R"([,;x\s])"), Qt::SkipEmptyParts)) {
                             numbers << (isValid ? word.toInt(&isValid) : 0);
                         }
                         const Status status =
                             isValid && numbers.size() == shown.size()
                                 ? apply(numbers)
                                 : fail(ErrorCode::BadArgument, "{} is not {} whole numbers. Write them like {}.",
                                        inQuotes(text.toStdString()), shown.size(), shown.join(", ").toStdString());
                         workspace.report(status ? QString() : toQt(status.error().message), !status);
                     });
    dialog->open();
}

} // namespace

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

void askToOpen(QWidget* parent, Workspace& workspace) {
    askForSource(parent, workspace, QObject::tr("Open"),
                 [&workspace](const SourceRequest& request) { workspace.open(request); });
}

void askToCompare(QWidget* parent, Workspace& workspace) {
    askForSource(parent, workspace, QObject::tr("Compare with"),
                 [&workspace](const SourceRequest& request) { workspace.comparison().compareWith(request); });
}

void askToSavePicture(QWidget* parent, Workspace& workspace) {
    askToSaveShown(parent, workspace, QObject::tr("Save picture"), std::nullopt);
}

void askToSaveRegion(QWidget* parent, Workspace& workspace) {
    askToSaveShown(parent, workspace, QObject::tr("Save region"), workspace.selection());
}

void askToSaveRaw(QWidget* parent, Workspace& workspace) {
    askToSave(parent, workspace, QObject::tr("Save raw frame"),
              rawNameOf(workspace, *workspace.document().reading().switcherFormat()),
              {QObject::tr("Raw frame with a sidecar (*.raw)")},
              [&workspace, picture = workspace.document().picture()](const QString& path, qsizetype /*filter*/) {
                  workspace.exporter().saveRaw(picture, path);
              });
}

void askToRecord(QWidget* parent, Workspace& workspace) {
    const Format* format = workspace.document().reading().original().layout.format;
    askToSave(parent, workspace, QObject::tr("Record to"),
              format != nullptr ? rawNameOf(workspace, *format) : stemOf(workspace),
              {QObject::tr("Raw frames with a sidecar (*.raw)")},
              [&workspace](const QString& path, qsizetype /*filter*/) { workspace.startRecording(path); });
}

void askToSavePreset(QWidget* parent, Workspace& workspace) {
    const Reading reading = workspace.document().picture()->request.reading;
    QInputDialog* dialog =
        inputDialog(parent, QObject::tr("Save preset"), QObject::tr("Name, which replaces a preset that has it:"),
                    toQt(fmt::format("{}-{}", reading.layout.format->name, toText(reading.layout.size))));
    QObject::connect(dialog, &QInputDialog::textValueSelected, &workspace, [&workspace, reading](const QString& text) {
        const std::string name = text.trimmed().toStdString();
        const Status saved = savePreset(name, ReadOptions::stating(reading));
        workspace.report(saved ? QObject::tr("Saved. On the command line it is --preset %1").arg(toQt(shellWord(name)))
                               : toQt(saved.error().message),
                         !saved);
    });
    dialog->open();
}

void askForPixel(QWidget* parent, Workspace& workspace) {
    const QPoint now = workspace.inspectedPixel();
    askForNumbers(parent, workspace, QObject::tr("Go to pixel"), QObject::tr("X, Y from 0, 0 at the top left:"),
                  {now.x(), now.y()}, [&workspace](const QList<int>& numbers) -> Status {
                      FS_CHECK(workspace.document().probe({numbers[0], numbers[1]}));
                      workspace.goTo({numbers[0], numbers[1]});
                      return {};
                  });
}

void askForRegion(QWidget* parent, Workspace& workspace) {
    const Region now =
        workspace.selection().value_or(Region{workspace.inspectedPixel().x(), workspace.inspectedPixel().y(), 8, 8});
    askForNumbers(parent, workspace, QObject::tr("Select region"), QObject::tr("X, Y, width, height:"),
                  {now.x, now.y, now.width, now.height}, [&workspace](const QList<int>& numbers) -> Status {
                      FS_CHECK(workspace.document().probe({numbers[0], numbers[1]}));
                      FS_TRY(size, checkedSize(numbers[2], numbers[3]));
                      workspace.cursor().select(Region{numbers[0], numbers[1], size.width, size.height});
                      return {};
                  });
}

void showHelp(QWidget* parent, const QList<QAction*>& actions) {
    QList<std::pair<QString, QString>> rows = {
        {QObject::tr("Wheel"), QObject::tr("Zoom at the cursor")},
        {QObject::tr("Drag"), QObject::tr("Pan")},
        {QObject::tr("Click"), QObject::tr("Pin a pixel")},
        {QObject::tr("Shift+drag"), QObject::tr("Select a region")},
        {QObject::tr("Hold B"), QObject::tr("See B in a comparison")},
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
