#include "ui/widgets/commands/machine_dialog.hpp"

#include "ui/model/machine_cameras.hpp"
#include "ui/model/strings.hpp"
#include "ui/model/workspace.hpp"
#include "ui/widgets/common/plain_text.hpp"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>

namespace framescope::ui {
namespace {

class MachineDialog : public QDialog {
public:
    MachineDialog(QWidget* parent, Workspace& workspace)
        : QDialog(parent), m_workspace(&workspace), m_cameras(workspace.settings()) {
        setObjectName("machineDialog");
        setWindowTitle(tr("A camera on another machine"));
        setAttribute(Qt::WA_DeleteOnClose);
        layOut();
        showRecentMachines();
        connect(m_machine, &QComboBox::editTextChanged, &m_cameras, &MachineCameras::clear);
        connect(m_connect, &QPushButton::clicked, this, [this] { connectToTyped(); });
        connect(m_forget, &QPushButton::clicked, this, [this] { forgetTyped(); });
        connect(m_open, &QPushButton::clicked, this, [this] { openChosen(); });
        connect(m_list, &QListWidget::itemDoubleClicked, this, [this] { openChosen(); });
        connect(&m_cameras, &MachineCameras::changed, this, [this] { refresh(); });
        refresh();
    }

private:
    void layOut() {
        m_machine->setObjectName("machine");
        m_machine->setEditable(true);
        m_machine->setInsertPolicy(QComboBox::NoInsert);
        // It would turn "pi" into a remembered "pi5".
        m_machine->setCompleter(nullptr);
        m_machine->lineEdit()->setPlaceholderText(tr("[user@]host[:port]"));
        m_connect->setObjectName("connect");
        m_forget->setObjectName("forget");
        m_open->setObjectName("openCamera");
        m_list->setObjectName("machineCameras");

        QLabel* label = plainLabel(tr("&Machine"));
        label->setBuddy(m_machine);
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
        buttons->addButton(m_open, QDialogButtonBox::ActionRole);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

        auto* grid = new QGridLayout(this);
        grid->addWidget(label, 0, 0);
        grid->addWidget(m_machine, 0, 1);
        grid->addWidget(m_connect, 0, 2);
        grid->addWidget(m_forget, 0, 3);
        grid->setColumnStretch(1, 1);
        for (QWidget* row : std::initializer_list<QWidget*>{m_remark, m_list, buttons}) {
            grid->addWidget(row, grid->rowCount(), 0, 1, grid->columnCount());
        }
        constexpr int widthInLetters = 72;
        setMinimumWidth(widthInLetters * fontMetrics().horizontalAdvance('0'));
        m_machine->setFocus();
    }

    void showRecentMachines() {
        m_machine->clear();
        for (const QString& url : m_workspace->settings().recentMachines()) {
            m_machine->addItem(url.mid(std::ssize(remotePrefix)));
        }
        m_machine->lineEdit()->selectAll();
    }

    [[nodiscard]] std::string typedUrl() const { return MachineCameras::urlOfTyped(m_machine->currentText()); }

    /// A URL with a path says already what to open.
    void connectToTyped() {
        const std::string url = typedUrl();
        if (parseRemoteAddress(url) && !namesOnlyMachine(url)) {
            openSource({.source = url});
        } else {
            m_cameras.lookAt(url);
        }
    }

    void forgetTyped() {
        m_workspace->settings().forgetMachine(toQt(typedUrl()));
        showRecentMachines();
    }

    void openChosen() {
        if (const int row = m_list->currentRow(); row >= 0) {
            openSource(m_cameras.entries()[row].request);
        }
    }

    void openSource(const SourceRequest& request) {
        m_workspace->open(request);
        accept();
    }

    [[nodiscard]] QString remark() const {
        if (m_cameras.isConnecting()) {
            return tr("Connecting…");
        }
        if (m_cameras.entries().empty() && m_cameras.remark().isEmpty()) {
            return tr("Name a machine that you can reach with ssh. Nothing needs to be installed on it.");
        }
        return m_cameras.remark();
    }

    void refresh() {
        m_list->clear();
        for (const MachineCameras::Entry& entry : m_cameras.entries()) {
            m_list->addItem(entry.label);
        }
        setTextOrHide(m_remark, remark());
        const bool hasCameras = m_list->count() > 0;
        m_connect->setEnabled(!m_machine->currentText().trimmed().isEmpty());
        m_forget->setEnabled(m_workspace->settings().recentMachines().contains(toQt(typedUrl())));
        m_open->setEnabled(hasCameras);
        (hasCameras ? m_open : m_connect)->setDefault(true);
        if (hasCameras) {
            m_list->setCurrentRow(0);
            m_list->setFocus();
        }
    }

    Workspace* m_workspace;
    MachineCameras m_cameras;
    QComboBox* m_machine = new QComboBox;
    QPushButton* m_connect = new QPushButton(tr("&Connect"));
    QPushButton* m_forget = new QPushButton(tr("&Forget"));
    QPushButton* m_open = new QPushButton(tr("&Open"));
    QLabel* m_remark = wrappingLabel("machineRemark");
    QListWidget* m_list = new QListWidget;
};

} // namespace

void askForRemoteCamera(QWidget* parent, Workspace& workspace) {
    (new MachineDialog(parent, workspace))->open();
}

} // namespace framescope::ui
