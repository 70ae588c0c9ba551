#include "ui/widgets/common/file_dialogs.hpp"

#include <QFileDialog>
#include <QFileInfo>

namespace framescope::ui {
namespace {

QFileDialog* fileDialog(QWidget* parent, Settings& settings, const FileQuestion& question) {
    auto* dialog = new QFileDialog(parent, question.title, settings.windowValue("folder").toString());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setNameFilters(question.filters);
    const auto accept = [&settings, dialog, onFile = question.onFile](const QString& path) {
        settings.setWindowValue("folder", QFileInfo(path).absolutePath());
        onFile(path, dialog->selectedNameFilter());
    };
    QObject::connect(dialog, &QFileDialog::fileSelected, dialog, accept);
    return dialog;
}

} // namespace

void askForExistingFile(QWidget* parent, Settings& settings, const FileQuestion& question) {
    QFileDialog* dialog = fileDialog(parent, settings, question);
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->open();
}

void askToSave(QWidget* parent, Settings& settings, const FileQuestion& question, const QString& name) {
    QFileDialog* dialog = fileDialog(parent, settings, question);
    const auto followFilter = [dialog](const QString& filter) {
        const QString suffix = filter.section("*.", 1, 1).remove(')');
        dialog->setDefaultSuffix(suffix);
    };
    QObject::connect(dialog, &QFileDialog::filterSelected, dialog, followFilter);
    followFilter(question.filters.first());
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->selectFile(name + '.' + dialog->defaultSuffix());
    dialog->open();
}

} // namespace framescope::ui
