#pragma once

#include <QLineEdit>
#include <QTimer>

#include <functional>
#include <optional>

namespace framescope::ui {

/// A field that applies what is typed after a short pause, and only if it makes sense. Up and Down step it.
class ValueField : public QLineEdit {
    Q_OBJECT

public:
    /// Returns false to refuse the text, which then changes nothing and is marked.
    using Apply = std::function<bool(const QString&)>;

    ValueField(const QString& objectName, const QString& accessibleName, int characters, Apply apply);

    /// For whole numbers in a range. With `least` at 0 or below, an empty field stands for 0.
    static ValueField* forInteger(const QString& objectName, const QString& accessibleName, int characters,
                                  std::int64_t least, std::int64_t most,
                                  const std::function<void(std::int64_t)>& apply);
    static ValueField* forReal(const QString& objectName, const QString& accessibleName, double least, double most,
                               const std::function<void(double)>& apply);

    static QString unlessZero(std::int64_t value) { return value != 0 ? QString::number(value) : QString(); }

    /// Shows the model's value, but never under the user's fingers. `implied` shows while the field is empty.
    void display(const QString& value, const QString& implied = {});
    void setStep(double step) { m_step = step; }
    /// For values whose every change is costly or visible elsewhere: only Enter or leaving the field applies them.
    void applyOnlyWhenFinished() { m_appliesWhileTyping = false; }
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    bool event(QEvent* event) override;

private:
    void applyTyped();
    void stepBy(int steps);
    void stopEditing();

    Apply m_apply;
    int m_characters;
    double m_step = 1;
    QString m_value;
    bool m_appliesWhileTyping = true;
    bool m_isPending = false;
    bool m_isApplying = false;
    bool m_isRefused = false;
    QTimer m_pause;
};

} // namespace framescope::ui
