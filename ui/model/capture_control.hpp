#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/exporter.hpp"
#include "ui/model/notice_board.hpp"

namespace framescope::ui {

/// Streaming and recording, for whichever camera or pipe the user is playing. Without one, nothing happens.
class CaptureControl {
public:
    CaptureControl(ActiveDocument& active, const Exporter& exporter, NoticeBoard& notices)
        : m_active(&active), m_exporter(&exporter), m_notices(&notices) {}

    [[nodiscard]] bool hasCamera() const { return source().camera() != nullptr; }
    /// Whether a camera or a pipe is delivering frames.
    [[nodiscard]] bool isRunning() const;
    void toggleStreaming();
    void resetControls();
    [[nodiscard]] bool marksAllBuffers() const;
    void toggleMarking();

    [[nodiscard]] bool isRecording() const;
    void startRecording(const QString& path);
    void stopRecording();

private:
    [[nodiscard]] Source& source() const { return m_active->player().source(); }

    ActiveDocument* m_active;
    const Exporter* m_exporter;
    NoticeBoard* m_notices;
};

} // namespace framescope::ui
