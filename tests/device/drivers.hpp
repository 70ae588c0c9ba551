#pragma once

#include "tests/support/files.hpp"
#include "tests/support/programs.hpp"

#include <QProcess>

// For suites that start with no driver loaded. Whatever fails here fails the test.

namespace framescope::test {

/// vimc's nodes, if no other driver was loaded before it.
inline constexpr const char* vimcMedia = "/dev/media0";
inline constexpr const char* vimcRaw0 = "/dev/video0";
inline constexpr const char* vimcRaw1 = "/dev/video1";
inline constexpr const char* vimcRgb = "/dev/video2";

/// Loads a driver afresh, removing it first if it is loaded. Returns the video nodes that came with it, in order.
QStringList loadDriver(const QString& name, const QStringList& parameters = {});

/// Waits until nothing has the driver's nodes open. A driver that is not loaded is no error.
void unloadDriver(const QString& name);

/// Runs media-ctl, which must succeed, and returns what it prints.
QByteArray mediaCtl(const QString& device, const QStringList& arguments);

/// The usb-camera script, whose help tells of its formats and faults. It loads the drivers that it needs.
class UsbCamera {
public:
    enum class Fault : std::uint8_t {
        ShortFrames, ///< uvcvideo drops them. Loaded with nodrop=1, it flags them as errors.
        BadContrast, ///< Shows only if it is there before the controls are first listed.
        NotReady,
        Isochronous,  ///< No frame comes. Counts only when the camera is plugged in.
        StallOnStart, ///< Needs Isochronous.
    };

    struct Options {
        QString name = "Mock";
        int port = 0; ///< From 0 to 14. Cameras that are plugged in together need one each.
        QList<Fault> faults;
    };

    /// Both plug the camera in.
    UsbCamera();
    explicit UsbCamera(Options options);
    ~UsbCamera();
    UsbCamera(const UsbCamera&) = delete;
    UsbCamera& operator=(const UsbCamera&) = delete;

    /// The capture node. Empty while unplugged, and may be another after that.
    [[nodiscard]] QString path() const;

    /// Replaces the faults that it had.
    void setFaults(const QList<Fault>& faults) const;
    /// What each MJPEG frame holds from now on. At first, that is a red picture of 160x120.
    void setJpeg(const QByteArray& jpeg) const;

    /// Both return once the nodes have come or gone.
    void plugIn();
    void unplug();

    /// What every uncompressed frame of this length holds.
    static QByteArray frameOf(qsizetype length);

private:
    [[nodiscard]] QStringList nodes() const;
    void replaceFile(const QString& name, const QByteArray& content) const;
    /// Returns whether the nodes have gone.
    bool stop();

    Options m_options;
    Scratch m_scratch;
    QProcess m_process;
};

} // namespace framescope::test
