#include "ui/widgets/commands/format_editor.hpp"

#include "core/format/typed_formats.hpp"
#include "core/store/saved_formats.hpp"
#include "ui/model/active_document.hpp"
#include "ui/model/layout_study.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/drawing_view.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/tools/layout_drawing.hpp"

#include <QBoxLayout>
#include <QDialog>
#include <QFontDatabase>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollArea>

namespace framescope::ui {
namespace {

class FormatEditor : public QDialog {
public:
    FormatEditor(QWidget* parent, ActiveDocument& active, const Format& start) : QDialog(parent), m_active(&active) {
        setObjectName("formatEditor");
        setWindowTitle(tr("Edit this format"));
        setAttribute(Qt::WA_DeleteOnClose);
        layOut();
        m_notation->setPlainText(toQt(start.notation).replace(" + ", "\n+ "));
        m_name->setText(isTyped(start) && start.name != start.notation ? toQt(start.name) : QString());
        draw(start);
        connect(m_notation, &QPlainTextEdit::textChanged, this, [this] { adopt(typedFormat(typedText())); });
        connect(m_save, &QPushButton::clicked, this, [this] { save(); });
    }

private:
    void layOut() {
        constexpr int notationLines = 4;
        m_notation->setObjectName("notation");
        m_notation->setAccessibleName(tr("The format's notation"));
        m_notation->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
        m_notation->setTabChangesFocus(true);
        m_notation->setFixedHeight((notationLines + 1) * m_notation->fontMetrics().lineSpacing());
        m_name->setObjectName("formatName");
        m_name->setAccessibleName(tr("A name to save it under"));
        m_name->setPlaceholderText(m_name->accessibleName());
        m_save->setObjectName("saveFormat");
        QLabel* reminder = wrappingLabel("notationReminder");
        reminder->setText(tr("Words: bytes(…), le16(…) and be32(…) from the highest bit, lsb40(…) from the lowest. "
                             "Fields: R:5, Y:10*4, Y1[9:2], and x:2 or 0:2 for padding. "
                             "After a plane: + and the next, subsampled(2x2), tiles(16x32), mosaic(RGGB)."));
        auto* scroll = new QScrollArea;
        scroll->setFrameShape(QFrame::NoFrame);
        scroll->setAccessibleName(m_diagram->accessibleName());
        scroll->setWidget(m_diagram);
        auto* close = new QPushButton(tr("Close"));
        connect(close, &QPushButton::clicked, this, &QDialog::reject);
        auto* buttons = new QHBoxLayout;
        for (QWidget* part : std::initializer_list<QWidget*>{m_name, m_save, close}) {
            buttons->addWidget(part);
        }
        auto* rows = new QVBoxLayout(this);
        rows->addWidget(m_notation);
        rows->addWidget(m_remark);
        rows->addWidget(scroll, 1);
        rows->addWidget(reminder);
        rows->addLayout(buttons);
        setTextOrHide(m_remark, {});

        // At the right, where it covers the inspector and little of the picture.
        const int unit = fontMetrics().height();
        resize(30 * unit, std::max(30 * unit, parentWidget()->height() - (8 * unit)));
        move(parentWidget()->mapToGlobal(QPoint(parentWidget()->width() - width(), 5 * unit)));
    }

    [[nodiscard]] std::string typedText() const { return m_notation->toPlainText().toStdString(); }

    void draw(const Format& format) {
        m_diagram->setDrawing(drawLayouts(LayoutStudy::sheetOfOne(format), DrawingMetrics(font())));
    }

    /// After a mistake, the last format stays.
    void adopt(const Result<const Format*>& format) {
        setTextOrHide(m_remark, format ? QString() : toQt(format.error().message));
        if (format) {
            draw(**format);
            m_active->document().reading().chooseFormat(**format, "notation");
        }
    }

    void save() {
        const Result<const Format*> saved = saveFormat(m_name->text().trimmed().toStdString(), typedText());
        adopt(saved);
        if (saved) {
            setTextOrHide(m_remark, tr("Saved. %1 now works wherever a format is named.").arg(toQt((*saved)->name)));
        }
    }

    ActiveDocument* m_active;
    QPlainTextEdit* m_notation = new QPlainTextEdit;
    QLabel* m_remark = wrappingLabel("notationRemark");
    DrawingView* m_diagram = new DrawingView("notationDiagram", tr("The format's bits"));
    QLineEdit* m_name = new QLineEdit;
    QPushButton* m_save = new QPushButton(tr("&Save"));
};

} // namespace

void showFormatEditor(QWidget* parent, ActiveDocument& active) {
    delete parent->findChild<QDialog*>("formatEditor");
    (new FormatEditor(parent, active, *active.reading().switcherFormat()))->show();
}

} // namespace framescope::ui
