#include "ui/widgets/notice_bar.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/icons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QBoxLayout>
#include <QPainter>

namespace framescope::ui {
namespace {

class NoticeRow final : public QWidget {
public:
    explicit NoticeRow(Notice::Level level) : m_level(level) {}

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.fillRect(rect(), mixed(palette().color(QPalette::Base), noticeColour(m_level), 0.17));
        painter.fillRect(0, 0, 4, height(), noticeColour(m_level));
    }

private:
    Notice::Level m_level;
};

QString nameOfLevel(Notice::Level level) {
    switch (level) {
    case Notice::Level::Error: return NoticeBar::tr("Error");
    case Notice::Level::Warning: return NoticeBar::tr("Warning");
    case Notice::Level::Note: break;
    }
    return NoticeBar::tr("Note");
}

} // namespace

NoticeBar::NoticeBar(NoticeBoard& notices, Actions& actions) : m_notices(&notices), m_actions(&actions) {
    setObjectName("notices");
    auto* rows = new QVBoxLayout(this);
    rows->setContentsMargins({});
    rows->setSpacing(1);
    connect(m_notices, &NoticeBoard::changed, this, &NoticeBar::refresh);
    refresh();
}

QWidget* NoticeBar::buttonFor(Notice::Offer offer) {
    if (offer == Notice::Offer::Resume || offer == Notice::Offer::TryAgain) {
        return textButton("resume", offer == Notice::Offer::Resume ? tr("Resume") : tr("Try again"),
                          [this] { m_actions->stream->trigger(); });
    }
    const QString text = offer == Notice::Offer::ShowPipeline ? tr("Show the pipeline") : tr("Show all that is known");
    return textButton("showPipeline", text, [this] {
        if (!m_actions->pipeline->isChecked()) {
            m_actions->pipeline->trigger();
        }
    });
}

QWidget* NoticeBar::rowFor(const Notice& notice) {
    auto* row = new NoticeRow(notice.level);
    QLabel* kind = plainLabel(nameOfLevel(notice.level));
    kind->setFont(boldFont(font()));
    QLabel* text = wrappingLabel("notice");
    text->setText(notice.text);
    QToolButton* dismiss = textButton("dismiss", tr("Dismiss"), [this, notice] {
        m_dismissed.append(notice);
        m_notices->withdraw(notice);
        refresh();
    });
    dismiss->setIcon(iconOf(Glyph::Close));
    dismiss->setAutoRaise(true);
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins(12, 3, 3, 3);
    layout->addWidget(kind);
    layout->addWidget(text, 1);
    if (notice.offer != Notice::Offer::Nothing) {
        layout->addWidget(buttonFor(notice.offer));
    }
    layout->addWidget(dismiss);
    return row;
}

void NoticeBar::refresh() {
    QList<Notice> notices = m_notices->notices();
    m_dismissed.removeIf([&](const Notice& notice) { return !notices.contains(notice); });
    notices.removeIf([&](const Notice& notice) { return m_dismissed.contains(notice); });
    if (notices == m_shown) {
        return;
    }
    m_shown = notices;
    // The rows are deleted later, since a row's own button may have brought us here.
    for (QWidget* row : findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        row->hide();
        row->deleteLater();
    }
    for (const Notice& notice : std::as_const(notices)) {
        layout()->addWidget(rowFor(notice));
    }
}

} // namespace framescope::ui
