#pragma once

#include "core/capture/device.hpp"

#include <QByteArray>
#include <QList>

namespace framescope::test {

/// A single-planar camera for what vivid cannot be: compressed or unknown formats, read() only and short buffers. It
/// delivers its frames once, and then nothing.
struct FakeCamera {
    std::uint32_t fourcc = 0;
    std::uint32_t width = 4;
    std::uint32_t height = 2;
    std::uint32_t stride = 0;
    QList<QByteArray> frames;
    bool isReadOnly = false;
    int streamOnError = 0;
    std::uint32_t bufferBytes = 1 << 16;

    [[nodiscard]] std::unique_ptr<DeviceIo> io() const;
    [[nodiscard]] Result<Device> open() const;
};

} // namespace framescope::test
