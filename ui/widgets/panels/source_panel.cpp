#include "ui/widgets/panels/source_panel.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

namespace framescope::ui {
namespace {

// A choice's value is one integer, so a rate is counted in thousandths and a size is packed.
constexpr double rateTicks = 1000;

qint64 sizeCode(Size size) {
    return (qint64{size.width} << 32) | size.height;
}

template <class Offers, class ToItem>
QList<ChoiceBox::Item> itemsFrom(const Offers& offers, ToItem toItem) {
    QList<ChoiceBox::Item> items;
    std::ranges::transform(offers, std::back_inserter(items), toItem);
    return items;
}

} // namespace

SourcePanel::SourcePanel(ActiveDocument& active, NoticeBoard& notices, Actions& actions)
    : FormPanel(active), m_notices(&notices), m_title(wrappingLabel("sourceTitle")),
      m_description(wrappingLabel("sourceDescription")),
      m_patternFormat(new FormatPicker("patternFormat", tr("The format that the pattern is stored in"))),
      m_input(
          new ChoiceBox("cameraInput", tr("Input"), [this](qint64 index) { ask({.input = static_cast<int>(index)}); })),
      m_format(new ChoiceBox("cameraFormat", tr("The camera's own format"),
                             [this](qint64 fourcc) { ask({.fourcc = static_cast<std::uint32_t>(fourcc)}); })),
      m_sizeList(new ChoiceBox(
          "cameraSizes", tr("The camera's size"),
          [this](qint64 code) { ask({.size = Size{static_cast<int>(code >> 32), static_cast<int>(code)}}); })),
      m_size(new ValueField("sourceSize", tr("The size to ask for, as WIDTHxHEIGHT"), 9,
                            [this](const QString& text) { return askForSize(text); })),
      m_rateList(
          new ChoiceBox("cameraRates", tr("Frame rate"),
                        [this](qint64 ticks) { ask({.framesPerSecond = static_cast<double>(ticks) / rateTicks}); })),
      m_rate(ValueField::forReal("cameraRate", tr("Frames a second"), 0.001, 100'000,
                                 [this](double rate) { ask({.framesPerSecond = rate}); })),
      m_field(new ChoiceBox("cameraField", tr("Field order"),
                            [this](qint64 field) { ask({.field = static_cast<Field>(field)}); })),
      m_granted(wrappingLabel("granted")), m_stream(actionButton(actions.stream, Qt::ToolButtonTextOnly)) {
    m_title->setFont(boldFont(font()));
    m_size->applyOnlyWhenFinished();
    m_rate->applyOnlyWhenFinished();
    m_stream->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    addRow({}, m_title);
    addRow({}, m_description);
    addRow(tr("Stored as"), m_patternFormat);
    addRow(tr("Input"), m_input);
    addRow(tr("Delivers"), m_format);
    addRow(tr("Size"), m_sizeList);
    addRow(tr("Size"), m_size);
    addRow(tr("Rate"), m_rateList);
    addRow(tr("Rate"), m_rate);
    addRow(tr("Fields"), m_field);
    addRow({}, m_granted);
    addRow({}, m_stream);
    connect(m_patternFormat, &FormatPicker::chosen, this,
            [this](const Format* format) { remakePattern(format, std::nullopt); });
    connect(&active, &ActiveDocument::sourceChanged, this, &SourcePanel::refresh);
    refresh();
}

void SourcePanel::ask(const CaptureRequest& changes) {
    if (CameraStream* camera = document().source().camera()) {
        camera->change(changes);
    }
}

bool SourcePanel::askForSize(const QString& text) {
    const Result<Size> size = parseSize(QString(text).replace(u'×', 'x').toStdString());
    if (!size) {
        m_notices->report(Notice::error(size.error()));
    } else if (document().source().camera() != nullptr) {
        ask({.size = *size});
    } else {
        remakePattern(nullptr, *size);
    }
    return size.has_value();
}

void SourcePanel::remakePattern(const Format* format, std::optional<Size> size) {
    const Source& source = document().source();
    if (source.kind() != SourceKind::Pattern || !source.clip()) {
        return;
    }
    const ReadOptions stored = source.clip()->info().stated;
    const ReadOptions options{.format = format != nullptr ? format : stored.format, .size = size ? size : stored.size};
    document().sourceModel().open({.source = source.request().source, .options = options},
                                  document().timeline().index());
}

void SourcePanel::refresh() {
    const Source& source = document().source();
    const CameraStream* camera = source.camera();
    const bool isPattern = source.kind() == SourceKind::Pattern && source.clip();
    m_title->setText(source.title().isEmpty() ? tr("Nothing is open") : source.title());
    m_title->setToolTip(plainToolTip(toQt(printable(source.request().source))));
    m_description->setText(source.description());
    showRow(m_description, !source.description().isEmpty());
    showRow(m_stream, camera != nullptr);
    showRow(m_patternFormat, isPattern);
    showCamera(camera != nullptr ? camera->state() : CameraState());
    if (isPattern) {
        const ReadOptions stored = source.clip()->info().stated;
        m_patternFormat->display(stored.format);
        m_size->display(toQt(toText(stored.size.value_or(Size{}))));
        showRow(m_size, true);
    }
}

void SourcePanel::showCamera(const CameraState& state) {
    using Item = ChoiceBox::Item;
    const NegotiatedFormat negotiated = state.negotiated.value_or(NegotiatedFormat{});
    const DeviceFormat& format = negotiated.format;
    const bool listsRates = !state.rates.isRange && state.rates.rates.size() > 1;
    showRow(m_input, state.inputs.size() > 1);
    showRow(m_format, !state.formats.empty());
    showRow(m_sizeList, !state.sizes.sizes.empty());
    showRow(m_size, state.negotiated && state.sizes.sizes.empty());
    showRow(m_rateList, listsRates);
    showRow(m_rate, state.rates.isRange);
    showRow(m_field, state.negotiated && (format.field != Field::None || (state.input && state.input->hasStandards)));
    showRow(m_granted, state.isStreaming);

    m_input->display(
        itemsFrom(state.inputs,
                  [](const InputOffer& input) { return Item{.label = toQt(input.name), .value = input.index}; }),
        state.input ? state.input->index : -1);
    m_format->display(itemsFrom(state.formats,
                                [](const FormatOffer& offer) {
                                    const QString name = toQt(offer.name());
                                    const QString label =
                                        offer.format != nullptr ? name : tr("%1 (raw bytes only)").arg(name);
                                    return Item{.label = label, .value = offer.fourcc};
                                }),
                      format.fourcc);
    m_sizeList->display(itemsFrom(state.sizes.sizes,
                                  [](Size size) { return Item{.label = toQt(toText(size)), .value = sizeCode(size)}; }),
                        sizeCode(format.size));
    m_size->display(toQt(toText(format.size)));
    const auto rateItem = [](double rate) {
        return Item{.label = tr("%1 fps").arg(rate, 0, 'g', 4), .value = qRound64(rate * rateTicks)};
    };
    m_rateList->display(itemsFrom(state.rates.rates, rateItem), rateItem(format.framesPerSecond.value_or(0)).value);
    m_rate->display(QString::number(format.framesPerSecond.value_or(0), 'g', 4));
    m_field->displayChoices(fieldChoices, format.field);

    QStringList lines = {tr("Granted by the driver: %1").arg(toQt(format.summary()))};
    if (!negotiated.signal.empty()) {
        lines << tr("Signal: %1").arg(toQt(negotiated.signal));
    }
    if (negotiated.predictedRate) {
        lines << tr("Pixel rate and blanking predict %1 fps").arg(*negotiated.predictedRate, 0, 'g', 4);
    }
    if (const auto& range = state.sizes.range) {
        lines << tr("Sizes: %1 to %2, in steps of %3")
                     .arg(toQt(toText(range->smallest)), toQt(toText(range->largest)), toQt(toText(range->step)));
    }
    m_granted->setText(lines.join('\n'));
}

} // namespace framescope::ui
