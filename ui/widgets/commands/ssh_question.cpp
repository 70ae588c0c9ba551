#include "ui/widgets/commands/ssh_question.hpp"

#include "core/base/text.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/plain_text.hpp"

#include <QDialogButtonBox>
#include <QLineEdit>
#include <QPushButton>
#include <QVBoxLayout>

namespace framescope::ui {
namespace {

/// How ssh ends its question about a host key.
constexpr std::string_view typedChoices = " (yes/no";

/// The other machine writes some of the questions.
QString shownQuestion(std::string_view question) {
    QStringList lines;
    for (const std::string_view line : split(question.substr(0, question.rfind(typedChoices)), "\r\n")) {
        lines << toQt(printable(line));
    }
    return lines.join('\n').trimmed() + (question.find(typedChoices) != std::string_view::npos ? "?" : "");
}

} // namespace

SshQuestion::SshQuestion(const std::string& question, const QString& hint) {
    setWindowTitle(tr("ssh asks"));
    auto* rows = new QVBoxLayout(this);
    QLabel* label = wrappingLabel("question");
    label->setText(shownQuestion(question));
    // A fingerprint fits on one line.
    constexpr int widthInLetters = 64;
    label->setMinimumWidth(widthInLetters * fontMetrics().horizontalAdvance('0'));
    rows->addWidget(label);

    using enum QDialogButtonBox::StandardButton;
    auto* buttons = new QDialogButtonBox(Cancel);
    if (hint == "confirm" || question.find(typedChoices) != std::string::npos) {
        buttons->setStandardButtons(Yes | No);
        // A key is not to be trusted by a stray Return.
        buttons->button(No)->setDefault(true);
    } else if (hint != "none") {
        m_secret = new QLineEdit;
        m_secret->setObjectName("secret");
        m_secret->setEchoMode(QLineEdit::Password);
        rows->addWidget(m_secret);
        buttons->setStandardButtons(Ok | Cancel);
    }
    rows->addWidget(buttons);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    if (QPushButton* no = buttons->button(No)) {
        no->setFocus();
    }
}

QString SshQuestion::answer() const {
    return m_secret != nullptr ? m_secret->text() : "yes";
}

} // namespace framescope::ui
