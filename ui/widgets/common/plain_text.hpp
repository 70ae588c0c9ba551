#pragma once

// Qt takes text for markup wherever it looks like some. Names from files and devices must stay text.

#include <QLabel>

namespace framescope::ui {

inline QLabel* plainLabel(const QString& text = {}, const QString& objectName = {}) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setObjectName(objectName);
    return label;
}

/// Wraps, and never widens its panel, however long a word.
inline QLabel* wrappingLabel(const QString& objectName) {
    QLabel* label = plainLabel({}, objectName);
    label->setWordWrap(true);
    label->setMinimumWidth(1);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setFocusPolicy(Qt::NoFocus);
    return label;
}

/// Shows the label only while it has something to say.
inline void setTextOrHide(QLabel* label, const QString& text) {
    label->setText(text);
    label->setHidden(text.isEmpty());
}

inline QString plainToolTip(const QString& text) {
    return "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

/// For menus and buttons, where & marks a mnemonic.
inline QString withoutMnemonics(QString text) {
    return text.replace('&', "&&");
}

} // namespace framescope::ui
