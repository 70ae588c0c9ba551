#pragma once

#include "core/input/pipe_reader.hpp"
#include "ui/model/sources/live_stream.hpp"

namespace framescope::ui {

/// Standard input or a FIFO as a live stream. It starts reading once it has a layout to cut frames by.
class PipeStream final : public LiveStream {
    Q_OBJECT

public:
    enum class Phase : std::uint8_t {
        Sampling, ///< Keeping its start, for a guess at the layout.
        Spooling, ///< Keeping all of it, since it cannot be read as it comes.
        Cutting,  ///< Delivering frames as they come.
    };

    PipeStream(PipeReader reader, SourceRequest request);
    ~PipeStream() override;

    /// Frames are cut by this layout from now on.
    void setLayout(const Layout& layout);
    /// Goes on after sampled(), from the first byte.
    void startCutting();
    [[nodiscard]] bool isRunning() const override { return !m_isOver; }
    [[nodiscard]] Phase phase() const { return m_shownPhase; }
    /// Why it is no longer running, unless it simply ended.
    [[nodiscard]] const std::optional<Error>& problem() const { return m_problem; }
    /// What its first bytes have shown.
    [[nodiscard]] const ClipInfo& info() const { return m_info; }
    /// The latest warning about bytes that are in no frame.
    [[nodiscard]] const std::string& lastOmission() const { return m_lastOmission; }

signals:
    /// Its first bytes have come, and info() says what they are. This comes before any frame.
    void recognised();
    /// The request's content is the start of a pipe that goes on.
    void sampled(const framescope::SourceRequest& request);
    /// The request's content is all of a pipe that has ended.
    void spooled(const framescope::SourceRequest& request);

private:
    void step() override;
    void recognise();
    void buffer();
    void cutFrame();
    void enter(Phase phase);
    void end(const std::optional<Error>& problem);
    [[nodiscard]] Result<Sidecar> describeRecording(const Reading& reading) const override;

    bool m_isOver = false;
    std::optional<Error> m_problem;
    ClipInfo m_info;
    std::string m_lastOmission;
    Phase m_shownPhase;

    // The stream's thread owns these.
    PipeReader m_reader;
    SourceRequest m_request;
    Phase m_phase;
    std::optional<Layout> m_layout;
    bool m_isRecognised = false;
    bool m_hasBuffered = false;
    bool m_hasEnded = false;
};

} // namespace framescope::ui
