#include "ui/widgets/panels/display_panel.hpp"

#include "core/base/numbers.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/theme.hpp"

namespace framescope::ui {
namespace {

constexpr qint64 unstated = -1;

/// The first item leaves the value to the source, or to our assumption, and says which that is.
template <class Choices, class Value>
void showStated(ChoiceBox* box, const Choices& choices, const std::optional<Value>& chosen,
                const std::optional<Value>& original, Value assumed, bool isFromDriver) {
    QList<ChoiceBox::Item> items = ChoiceBox::itemsOf(choices);
    if (!original) {
        items.prepend(
            {.label = QObject::tr("%1 (assumed)").arg(toQt(choiceFor(choices, assumed).label)), .value = unstated});
    } else if (isFromDriver) {
        const auto item = std::ranges::find(items, static_cast<qint64>(*original), &ChoiceBox::Item::value);
        item->label = QObject::tr("%1 (driver)").arg(item->label);
    }
    box->display(items, chosen ? static_cast<qint64>(*chosen) : unstated);
}

} // namespace

template <class Value>
ChoiceBox* DisplayPanel::colorimetryBox(const QString& name, const QString& description,
                                        std::optional<Value> Colorimetry::* member) {
    return new ChoiceBox(name, description, [this, member](qint64 value) {
        document().reading().edit([&](Reading& reading) {
            reading.colorimetry.*member = value != unstated ? std::optional(static_cast<Value>(value)) : std::nullopt;
        });
    });
}

template <class Value>
ChoiceBox* DisplayPanel::displayBox(const QString& name, const QString& description, Value Display::* member) {
    return new ChoiceBox(name, description, [this, member](qint64 value) {
        edit([&](Display& display) { display.*member = static_cast<Value>(value); });
    });
}

DisplayPanel::DisplayPanel(ActiveDocument& active, DisplayModel& displayModel, Actions& actions)
    : FormPanel(active), m_display(&displayModel),
      m_matrix(colorimetryBox("matrix", tr("Matrix"), &Colorimetry::matrix)),
      m_range(colorimetryBox("range", tr("Range"), &Colorimetry::range)),
      m_hueRange(colorimetryBox("hueRange", tr("Hue range"), &Colorimetry::hueRange)),
      m_solo(new ChoiceBox("component", tr("Component to show"),
                           [this](qint64 value) {
                               edit([&](Display& display) {
                                   display.solo =
                                       value != unstated ? std::optional(static_cast<Component>(value)) : std::nullopt;
                               });
                           })),
      m_bit(new ChoiceBox("bit", tr("Bit to show"),
                          [this](qint64 bit) {
                              edit([&](Display& display) {
                                  display.bit = bit != unstated ? std::optional(static_cast<int>(bit)) : std::nullopt;
                              });
                          })),
      m_colourMap(displayBox("colourMap", tr("Colour map"), &Display::colourMap)),
      m_bayerView(displayBox("bayerView", tr("Bayer view"), &Display::bayerView)),
      m_black(levelField("black", tr("The stored value that shows as black"), &Levels::black)),
      m_white(levelField("white", tr("The stored value that shows as white"), &Levels::white)),
      m_redGain(factorField("redGain", tr("White balance: red's gain"), &Display::redGain)),
      m_blueGain(factorField("blueGain", tr("White balance: blue's gain"), &Display::blueGain)),
      m_gains(evenRowOf({m_redGain, m_blueGain})),
      m_gamma(factorField("gamma", tr("Gamma; 1 is off, and 2.2 suits most screens"), &Display::gamma)),
      m_alpha(checkBox("alpha", tr("Alpha over a checkerboard"),
                       [this](bool on) { edit([&](Display& display) { display.alpha = on; }); })),
      m_smoothChroma(checkBox("smoothChroma", tr("Smooth chroma"),
                              [this](bool on) { edit([&](Display& display) { display.smoothChroma = on; }); })) {
    addRow(tr("Matrix"), m_matrix);
    addRow(tr("Range"), m_range);
    addRow(tr("Hue"), m_hueRange);
    addRow(tr("Bayer"), m_bayerView);
    addRow(tr("Show"), m_solo);
    addRow(tr("Bits"), m_bit);
    addRow(tr("Colours"), m_colourMap);
    addRow(tr("Black, white"), evenRowOf({m_black, m_white}));
    QList<QWidget*> buttons;
    for (QAction* action : {actions.autoFit, actions.nominalLevels}) {
        buttons << actionButton(action, Qt::ToolButtonTextOnly);
        buttons.last()->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }
    addRow(" ", evenRowOf(buttons));
    addRow(tr("R, B gain"), m_gains);
    addRow(tr("Gamma"), m_gamma);
    addRow({}, m_alpha);
    addRow({}, m_smoothChroma);
    connect(&active, &ActiveDocument::pictureChanged, this, &DisplayPanel::refresh);
    for (QWidget* row : std::initializer_list<QWidget*>{m_hueRange, m_bayerView, m_colourMap, m_gains, m_gamma, m_alpha,
                                                        m_smoothChroma}) {
        showRow(row, false);
    }
    refresh();
}

void DisplayPanel::edit(const std::function<void(Display&)>& change) {
    m_display->edit([&](DisplaySettings& settings) { change(settings.display); });
}

ValueField* DisplayPanel::levelField(const QString& name, const QString& description, int Levels::* member) {
    return new ValueField(name, description, 5, [this, member](const QString& text) {
        const PicturePtr& picture = document().picture();
        const std::optional<std::int64_t> value = parseInteger(text.toStdString());
        const int depth = picture ? picture->shown.format().toneDepth() : 0;
        if (!picture || !value || *value < 0 || *value > largestValue(depth)) {
            return false;
        }
        Levels levels = picture->levels();
        levels.*member = static_cast<int>(*value);
        if (levels.black < levels.white) {
            m_display->setLevels(levels, depth);
        }
        return levels.black < levels.white;
    });
}

ValueField* DisplayPanel::factorField(const QString& name, const QString& description, double Display::* member) {
    return ValueField::forReal(name, description, 0.1, 10, [this, member](double value) {
        edit([&](Display& display) { display.*member = value; });
    });
}

void DisplayPanel::showColorimetry(const Picture& picture) {
    const Format& format = picture.source.format();
    const ReadingModel& reading = document().reading();
    const Colorimetry& chosen = reading.draft().colorimetry;
    const Reading& opened = reading.original();
    const Colorimetry original =
        opened.layout.format != nullptr ? opened.colorimetry.carried(*opened.layout.format, format) : Colorimetry();
    const bool isDriver =
        document().source().camera() != nullptr && document().source().request().options.colorimetry == Colorimetry{};
    const auto uses = [&](ColourModel model) {
        return format.model() == model || picture.shown.format().model() == model;
    };
    showRow(m_matrix, uses(ColourModel::Yuv));
    showRow(m_range, format.model() != ColourModel::Hsv && !picture.request.reading.layout.format->isCompressed());
    showRow(m_hueRange, uses(ColourModel::Hsv));
    showStated(m_matrix, matrixChoices, chosen.matrix, original.matrix, Colorimetry().matrixInUse(), isDriver);
    showStated(m_range, rangeChoices, chosen.range, original.range, Colorimetry().rangeInUse(format), isDriver);
    showStated(m_hueRange, hueRangeChoices, chosen.hueRange, original.hueRange, Colorimetry().hueRangeInUse(),
               isDriver);
}

void DisplayPanel::refresh() {
    const PicturePtr& picture = document().picture();
    setEnabled(picture != nullptr);
    if (!picture) {
        return;
    }
    showColorimetry(*picture);
    const Format& format = picture->shown.format();
    const Display& display = m_display->settings().display;
    const bool isBayer = format.family == Family::Bayer;
    QList<ChoiceBox::Item> components = {
        {.label = format.has(Component::Yr) ? tr("Left view") : tr("All components"), .value = unstated}};
    qint64 solo = unstated;
    for (const Component component : format.namedComponents()) {
        components.append(
            {.label = tr("%1 alone").arg(componentLabel(component)), .value = static_cast<qint64>(component)});
        if (display.solo == component) {
            solo = static_cast<qint64>(component);
        }
    }
    showRow(m_solo, components.size() > 2);
    showRow(m_colourMap, Shading(format, picture->shown.colorimetry(), display).kind == Shading::Kind::Grey);
    showRow(m_bayerView, isBayer);
    showRow(m_gains, isBayer);
    showRow(m_gamma, isBayer);
    showRow(m_alpha, format.has(Component::A));
    showRow(m_smoothChroma, format.shapeOf(Component::Cb).pixelsServed > 1);

    QList<ChoiceBox::Item> bits = {{.label = tr("All bits"), .value = unstated}};
    const Component shown = solo != unstated ? static_cast<Component>(solo) : format.namedComponents().front();
    for (int bit = format.depthOf(shown) - 1; bit >= 0; --bit) {
        bits.append({.label = tr("Bit %1 alone").arg(bit), .value = bit});
    }
    showRow(m_bit, solo != unstated || isBayer || format.model() == ColourModel::Grey || picture->shownBit());
    m_bit->display(bits, picture->shownBit().value_or(unstated));
    m_solo->display(components, solo);
    m_colourMap->displayChoices(colourMapChoices, display.colourMap);
    m_bayerView->displayChoices(bayerViewChoices, display.bayerView);
    m_black->display(QString::number(picture->levels().black));
    m_white->display(QString::number(picture->levels().white));
    m_redGain->display(QString::number(display.redGain));
    m_blueGain->display(QString::number(display.blueGain));
    m_gamma->display(QString::number(display.gamma));
    m_alpha->setChecked(display.alpha);
    m_smoothChroma->setChecked(display.smoothChroma);
}

} // namespace framescope::ui
