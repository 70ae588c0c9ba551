#pragma once

#include <QJsonObject>
#include <QStringList>

namespace framescope::test {

struct Outcome {
    int status = -1; ///< -1 if it crashed or could not start.
    QByteArray output;
    QString errors;

    [[nodiscard]] QJsonObject json() const;
};

Outcome run(const QString& program, const QStringList& arguments, const QByteArray& input = {});
Outcome runFramescope(const QStringList& arguments, const QByteArray& input = {});

/// The arguments are the words of a line, and files are named within the folder.
Outcome runFramescopeIn(const QString& folder, const QString& line, const QByteArray& input = {});

bool hasProgram(const QString& name);
/// Raw frames through ffmpeg, from one of its pixel formats to another.
QByteArray convertedByFfmpeg(const QByteArray& frames, const QString& size, const QString& from, const QString& to);

} // namespace framescope::test

#define REQUIRE_GSTREAMER()                                                                                            \
    if (!hasProgram("gst-launch-1.0"))                                                                                 \
    QSKIP("GStreamer is not installed")

#define REQUIRE_FFMPEG()                                                                                               \
    if (!hasProgram("ffmpeg"))                                                                                         \
    QSKIP("ffmpeg is not installed")
