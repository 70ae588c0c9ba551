#pragma once

#include "core/input/pipe_reader.hpp"
#include "ui/model/live_source.hpp"

namespace framescope::ui {

/// Standard input or a FIFO as a live source. It starts reading once it has a layout to cut frames by.
class PipeSource final : public LiveSource {
    Q_OBJECT

public:
    enum class Phase : std::uint8_t {
        Sampling, ///< Keeping its start, for a guess at the layout.
        Spooling, ///< Keeping all of it, since it cannot be read as it comes.
        Cutting,
    };

    PipeSource(PipeReader reader, SourceRequest request);
    ~PipeSource() override;

    void follow(const Layout& layout) override;
    /// Goes on after kept(), from the first byte.
    void startCutting();
    [[nodiscard]] bool isRunning() const override { return !m_isOver; }
    [[nodiscard]] Phase phase() const { return m_shownPhase; }
    /// Why it is no longer running, unless it simply ended.
    [[nodiscard]] const std::optional<Error>& problem() const { return m_problem; }
    /// What its start showed, and the last of what has been left out since.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return m_start.warnings; }
    [[nodiscard]] bool marksFrames() const { return m_start.marksFrames; }
    [[nodiscard]] const std::string& lastOmission() const { return m_lastOmission; }

signals:
    /// The request, with what was sampled or spooled as its content.
    void kept(const framescope::SourceRequest& request);

private:
    void step() override;
    void recognise();
    void keep();
    void cutFrame();
    void enter(Phase phase);
    void end(const std::optional<Error>& problem);
    [[nodiscard]] Result<Sidecar> describeRecording(const Reading& reading) const override;

    bool m_isOver = false;
    std::optional<Error> m_problem;
    ClipInfo m_start;
    std::string m_lastOmission;
    Phase m_shownPhase;

    // The source's thread owns these.
    PipeReader m_reader;
    SourceRequest m_request;
    Phase m_phase;
    std::optional<Layout> m_layout;
    bool m_isRecognised;
    bool m_hasKept = false;
    bool m_hasEnded = false;
};

} // namespace framescope::ui
