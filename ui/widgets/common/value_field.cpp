#include "ui/widgets/common/value_field.hpp"

#include "core/base/text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QKeyEvent>
#include <QPainter>

#include <limits>

namespace framescope::ui {

ValueField::ValueField(const QString& objectName, const QString& accessibleName, int characters, Apply apply)
    : m_apply(std::move(apply)), m_characters(characters) {
    constexpr int pauseMs = 250;
    setObjectName(objectName);
    setAccessibleName(accessibleName);
    setToolTip(accessibleName.toHtmlEscaped().prepend("<qt>"));
    m_pause.setSingleShot(true);
    m_pause.setInterval(pauseMs);
    connect(&m_pause, &QTimer::timeout, this, &ValueField::applyTyped);
    connect(this, &QLineEdit::textEdited, this, [this] {
        m_isPending = true;
        if (m_appliesWhileTyping) {
            m_pause.start();
        }
    });
}

ValueField* ValueField::forInteger(const QString& objectName, const QString& accessibleName, int characters,
                                   std::int64_t least, std::int64_t most,
                                   const std::function<void(std::int64_t)>& apply) {
    return new ValueField(objectName, accessibleName, characters, [=](const QString& text) {
        const std::optional<std::int64_t> value = text.trimmed().isEmpty() ? 0 : parseInteger(text.toStdString());
        const bool isValid = value && *value >= least && *value <= most;
        if (isValid) {
            apply(*value);
        }
        return isValid;
    });
}

ValueField* ValueField::forReal(const QString& objectName, const QString& accessibleName, double least, double most,
                                const std::function<void(double)>& apply) {
    constexpr int characters = 5;
    auto* field = new ValueField(objectName, accessibleName, characters, [=](QString text) {
        const std::optional<double> value = parseReal(text.replace(',', '.').toStdString());
        const bool isValid = value && *value >= least && *value <= most;
        if (isValid) {
            apply(*value);
        }
        return isValid;
    });
    field->setStep(0.1);
    return field;
}

void ValueField::display(const QString& value, const QString& implied) {
    setPlaceholderText(implied);
    const bool hasChanged = m_value != value;
    m_value = value;
    const bool isBeingEdited = m_isPending || m_isApplying || (hasFocus() && !hasChanged);
    if (!isBeingEdited && text() != value) {
        setText(value);
        m_isRefused = false;
    }
}

QSize ValueField::sizeHint() const {
    constexpr int frameWidth = 14;
    return {fontMetrics().horizontalAdvance(QString(m_characters, '0')) + frameWidth, QLineEdit::sizeHint().height()};
}

void ValueField::applyTyped() {
    m_pause.stop();
    if (m_isPending) {
        m_isPending = false;
        m_isApplying = true;
        m_isRefused = !m_apply(text());
        m_isApplying = false;
        update();
    }
}

void ValueField::stepBy(int steps) {
    const QString shown = text().isEmpty() ? placeholderText() : text();
    if (const std::optional<double> value = parseReal(shown.toStdString())) {
        setText(QString::number(*value + (steps * m_step), 'g', std::numeric_limits<double>::digits10));
        m_isPending = true;
        applyTyped();
    }
}

void ValueField::stopEditing() {
    m_pause.stop();
    m_isPending = false;
    m_isRefused = false;
    setText(m_value);
    update();
}

bool ValueField::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride) {
        const auto* key = static_cast<QKeyEvent*>(event);
        if (key->key() == Qt::Key_Escape) {
            event->accept();
            return true;
        }
        // Undo belongs to the window, where it covers every field.
        if (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)) {
            return false;
        }
    }
    return QLineEdit::event(event);
}

void ValueField::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (key == Qt::Key_Up || key == Qt::Key_Down) {
        constexpr int stepsWithShift = 16;
        const int steps = event->modifiers().testFlag(Qt::ShiftModifier) ? stepsWithShift : 1;
        stepBy(key == Qt::Key_Up ? steps : -steps);
    } else if (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Escape) {
        if (key == Qt::Key_Escape) {
            stopEditing();
        } else {
            applyTyped();
        }
        if (!m_isRefused) {
            // The focus goes back to the picture, where the single-key shortcuts work.
            window()->setFocus();
        }
    } else {
        QLineEdit::keyPressEvent(event);
    }
}

void ValueField::focusOutEvent(QFocusEvent* event) {
    if (event->reason() != Qt::PopupFocusReason && event->reason() != Qt::ActiveWindowFocusReason) {
        applyTyped();
        stopEditing();
    }
    QLineEdit::focusOutEvent(event);
}

void ValueField::paintEvent(QPaintEvent* event) {
    QLineEdit::paintEvent(event);
    if (m_isRefused) {
        QPainter painter(this);
        painter.setPen(QPen(noticeColour(Notice::Level::Error), 2));
        painter.drawRect(rect().adjusted(1, 1, -1, -1));
    }
}

} // namespace framescope::ui
