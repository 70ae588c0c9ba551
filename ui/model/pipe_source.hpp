#pragma once

#include "core/source/pipe_reader.hpp"
#include "ui/model/live_source.hpp"

namespace framescope::ui {

/// Standard input or a FIFO as a live source. It starts reading once it has a layout to cut frames by.
class PipeSource final : public LiveSource {
    Q_OBJECT

public:
    PipeSource(PipeReader reader, bool isRaw);
    ~PipeSource() override;

    void follow(const Layout& layout) override;
    [[nodiscard]] bool isRunning() const override { return !m_ending; }
    /// PastEnd if it simply ended.
    [[nodiscard]] const std::optional<Error>& ending() const { return m_ending; }

private:
    void step() override;
    void recognise();
    void end(const Error& reason);
    [[nodiscard]] Result<Sidecar> describeRecording(const Reading& reading) const override;

    std::optional<Error> m_ending;

    // The source's thread owns these.
    PipeReader m_reader;
    std::optional<Layout> m_layout;
    bool m_isRecognised;
    bool m_hasEnded = false;
};

} // namespace framescope::ui
