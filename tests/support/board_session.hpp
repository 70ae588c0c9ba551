#pragma once

#include "core/capture/camera_list.hpp"
#include "core/capture/session.hpp"
#include "tests/support/boards/board.hpp"
#include "tests/support/suite.hpp"

namespace framescope::test {

/// A capture session on a simulated board.
class BoardSession : public CaptureSession {
public:
    explicit BoardSession(const MachinePtr& board, const CaptureRequest& request = {},
                          const std::string& path = "/dev/video0", const CameraChoices& choices = {})
        : CaptureSession(cameraOpener(board, path), request, choices) {}

    [[nodiscard]] const DeviceFormat& format() const { return negotiated().value().format; }
    [[nodiscard]] QString remarks() const { return text(joined(negotiated().value().differences, "\n")); }
    [[nodiscard]] QString changes() const { return text(joined(negotiated().value().changes, "\n")); }

    /// The next frame, which must be there at once.
    Frame frame() { return must(must(next(nullptr, 0)).frame); }
    /// For a board behind a link: the next delivery that has a frame.
    Delivery awaitFrame();
    /// Whether the next frame, read as the driver describes it, has the board's samples in its corners.
    bool deliversTheScene();
};

} // namespace framescope::test
