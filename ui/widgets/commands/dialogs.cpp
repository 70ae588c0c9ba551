#include "ui/widgets/commands/dialogs.hpp"

#include "core/store/presets.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/file_dialogs.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QAction>
#include <QApplication>
#include <QDialogButtonBox>
#include <QFileInfo>
#include <QGridLayout>
#include <QInputDialog>
#include <QMessageBox>
#include <QRegularExpression>

namespace framescope::ui {
namespace {

QString rawFilter() {
    return QObject::tr("Raw bytes, with their layout in a sidecar file (*.raw)");
}

QString stemOf(Workspace& workspace) {
    const Source& source = workspace.active().source();
    const QString name = QFileInfo(fromPath(source.request().source)).completeBaseName().replace(':', '-');
    return source.kind() == SourceKind::Pipe || name.isEmpty() ? "frame" : name;
}

QString rawNameOf(Workspace& workspace, const Format& format) {
    const PicturePtr& picture = workspace.active().picture();
    return stemOf(workspace) +
           toQt(fmt::format("-{}-{}", toText(picture ? picture->shown.size() : Size{}), format.name));
}

void askForSource(QWidget* parent, Workspace& workspace, const QString& title,
                  const std::function<void(const SourceRequest&)>& open) {
    const QStringList filters = {QObject::tr("All files (*)"),
                                 QObject::tr("Raw frames (*.raw *.yuv *.rgb *.bin *.y4m *.npy *.gz)"),
                                 QObject::tr("Text dumps (*.txt *.log *.hex *.h *.c *.csv)"),
                                 QObject::tr("Pictures (*.png *.ppm *.pgm *.tif *.tiff *.jpg *.jpeg)")};
    const auto onFile = [open](const QString& path, const QString& /*filter*/) { open({.source = toPath(path)}); };
    askForExistingFile(parent, workspace.settings(), {.title = title, .filters = filters, .onFile = onFile});
}

/// Saves the frame on screen now, not the one that a live source has reached when the dialog closes.
void askToSaveShown(QWidget* parent, Workspace& workspace, const QString& title, std::optional<Region> region) {
    const QString deepPng = QObject::tr("16-bit PNG (*.png)");
    const QString deepTiff = QObject::tr("16-bit TIFF (*.tiff)");
    QStringList filters = {QObject::tr("PNG (*.png)"), deepPng, QObject::tr("TIFF (*.tiff)"), deepTiff,
                           QObject::tr("PPM (*.ppm)")};
    if (region) {
        filters << rawFilter();
    }
    Exporter* exporter = &workspace.exporter();
    const PicturePtr picture = workspace.active().picture();
    const auto save = [=](const QString& path, const QString& filter) {
        if (region && path.endsWith(".raw")) {
            exporter->saveRaw(picture, path, region);
            return;
        }
        const bool isDeep = filter == deepPng || filter == deepTiff;
        exporter->savePicture(picture, path, isDeep ? 16 : 8, region);
    };
    askToSave(parent, workspace.settings(), {.title = title, .filters = filters, .onFile = save}, stemOf(workspace));
}

QInputDialog* inputDialog(QWidget* parent, const QString& title, const QString& label, const QString& text) {
    auto* dialog = new QInputDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setLabelText(label);
    dialog->setTextValue(text);
    return dialog;
}

Result<QList<int>> parseTypedNumbers(const QString& text, const QStringList& example) {
    const QStringList words = text.split(QRegularExpression(R"([,;x\s])"), Qt::SkipEmptyParts);
    QList<int> numbers;
    for (const QString& word : words) {
        bool isNumber = false;
        const int number = word.toInt(&isNumber);
        if (isNumber) {
            numbers << number;
        }
    }
    if (numbers.size() != words.size() || numbers.size() != example.size()) {
        return fail(ErrorCode::BadArgument, "{} is not {} whole numbers. Write them like {}.",
                    inQuotes(text.toStdString()), example.size(), example.join(", ").toStdString());
    }
    return numbers;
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
                         workspace.notices().reportOutcome(parseTypedNumbers(text, shown).and_then(apply));
                     });
    dialog->open();
}

} // namespace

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
    askToSaveShown(parent, workspace, QObject::tr("Save region"), workspace.inspection().selection());
}

void askToSaveRaw(QWidget* parent, Workspace& workspace) {
    const auto save = [&workspace, picture = workspace.active().picture()](const QString& path,
                                                                           const QString& /*filter*/) {
        workspace.exporter().saveRaw(picture, path);
    };
    const FileQuestion question{.title = QObject::tr("Save raw frame"), .filters = {rawFilter()}, .onFile = save};
    askToSave(parent, workspace.settings(), question,
              rawNameOf(workspace, *workspace.active().reading().switcherFormat()));
}

void askToRecord(QWidget* parent, Workspace& workspace) {
    const Format* format = workspace.active().reading().original().layout.format;
    const QString name = format != nullptr ? rawNameOf(workspace, *format) : stemOf(workspace);
    const auto record = [&workspace](const QString& path, const QString& /*filter*/) {
        workspace.capture().startRecording(path);
    };
    const FileQuestion question{.title = QObject::tr("Record to a file"), .filters = {rawFilter()}, .onFile = record};
    askToSave(parent, workspace.settings(), question, name);
}

void askToSavePreset(QWidget* parent, Workspace& workspace) {
    const Reading reading = workspace.active().picture()->request.reading;
    QInputDialog* dialog = inputDialog(
        parent, QObject::tr("Save preset"), QObject::tr("Name the preset. One that already has this name is replaced."),
        toQt(fmt::format("{}-{}", reading.layout.format->name, toText(reading.layout.size))));
    QObject::connect(dialog, &QInputDialog::textValueSelected, &workspace, [&workspace, reading](const QString& text) {
        const std::string name = text.trimmed().toStdString();
        const Status saved = savePreset(name, ReadOptions::stating(reading));
        const QString success =
            QObject::tr("The preset is saved. On the command line, use --preset %1").arg(toQt(shellWord(name)));
        workspace.notices().reportOutcome(saved, success);
    });
    dialog->open();
}

void askForPixel(QWidget* parent, Workspace& workspace) {
    const QPoint now = workspace.inspection().pixel();
    askForNumbers(parent, workspace, QObject::tr("Go to pixel"), QObject::tr("Enter X, Y. The top left pixel is 0, 0."),
                  {now.x(), now.y()}, [&workspace](const QList<int>& numbers) -> Status {
                      FS_CHECK(workspace.active().document().probe({numbers[0], numbers[1]}));
                      workspace.inspection().goTo({numbers[0], numbers[1]});
                      return {};
                  });
}

void askForRegion(QWidget* parent, Workspace& workspace) {
    constexpr int usualSide = 8;
    const QPoint pixel = workspace.inspection().pixel();
    const Region atPixel{.x = pixel.x(), .y = pixel.y(), .width = usualSide, .height = usualSide};
    const Region now = workspace.inspection().selection().value_or(atPixel);
    askForNumbers(parent, workspace, QObject::tr("Select region"), QObject::tr("Enter X, Y, width, height."),
                  {now.x, now.y, now.width, now.height}, [&workspace](const QList<int>& numbers) -> Status {
                      FS_CHECK(workspace.active().document().probe({numbers[0], numbers[1]}));
                      FS_TRY(size, checkedSize(numbers[2], numbers[3]));
                      workspace.inspection().cursor().select(
                          Region{.x = numbers[0], .y = numbers[1], .width = size.width, .height = size.height});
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
