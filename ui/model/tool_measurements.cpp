#include "ui/model/tool_measurements.hpp"

namespace framescope::ui {

ToolMeasurements::ToolMeasurements(ActiveDocument& active, const Inspection& inspection, const ViewOptions& options)
    : m_active(&active), m_inspection(&inspection), m_options(&options) {
    // Counting every frame of a running source would take a whole core, for figures that change too fast to read.
    constexpr int throttleMs = 125;
    m_throttle.setSingleShot(true);
    m_throttle.setInterval(throttleMs);
    connect(&m_throttle, &QTimer::timeout, this, &ToolMeasurements::update);
    connect(m_inspection, &Inspection::changed, this, &ToolMeasurements::update);
    connect(m_options, &ViewOptions::changed, this, &ToolMeasurements::update);
    // The frame on which a source stops is measured at once.
    connect(m_active, &ActiveDocument::changed, this, [this] {
        if (m_throttle.isActive() && !m_active->document().isRunning()) {
            update();
        }
    });
}

void ToolMeasurements::update() {
    using Pane = ViewOptions::Tool;
    Document& document = m_active->document();
    const Pane tool = m_options->page() == ViewOptions::Page::Picture ? m_options->tool() : Pane::None;
    m_findings.follow(tool == Pane::Findings ? &document : nullptr);
    if (document.isRunning()) {
        if (m_throttle.isActive() || tool == Pane::None) {
            return;
        }
        m_throttle.start();
    } else {
        m_throttle.stop();
    }
    if (tool == Pane::Histogram || tool == Pane::Bits) {
        m_statistics.measureDistribution(document.picture(), m_inspection->selection());
    } else if (tool == Pane::Profiles) {
        m_statistics.measureProfiles(document.picture(), m_inspection->selection(), m_inspection->pixel());
    }
}

} // namespace framescope::ui
