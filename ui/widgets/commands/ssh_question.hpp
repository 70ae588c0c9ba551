#pragma once

#include <QDialog>

class QLineEdit;

namespace framescope::ui {

/// What ssh wants to know before it connects: a password, a passphrase, or whether to trust a host key.
class SshQuestion : public QDialog {
    Q_OBJECT

public:
    /// `hint` is what ssh has put into SSH_ASKPASS_PROMPT.
    SshQuestion(const std::string& question, const QString& hint);

    /// Once it is accepted.
    [[nodiscard]] QString answer() const;

private:
    QLineEdit* m_secret = nullptr;
};

} // namespace framescope::ui
