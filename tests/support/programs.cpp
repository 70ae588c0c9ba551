#include "tests/support/programs.hpp"

#include "tests/support/files.hpp"

#include <QProcess>
#include <QStandardPaths>

namespace framescope::test {

QJsonObject Outcome::json() const {
    return jsonOf(output);
}

Outcome run(const QString& program, const QStringList& arguments, const QByteArray& input) {
    constexpr int patienceMs = 120'000;
    QProcess process;
    // This makes Qt use plain fork(), the only way to start a process that qemu-user has.
    process.setChildProcessModifier([] {});
    process.start(program, arguments);
    process.write(input);
    process.closeWriteChannel();
    const bool finished = process.waitForFinished(patienceMs) && process.exitStatus() == QProcess::NormalExit;
    return {finished ? process.exitCode() : -1, process.readAllStandardOutput(),
            QString::fromUtf8(process.readAllStandardError())};
}

Outcome runFramescope(const QStringList& arguments, const QByteArray& input) {
    return run(programPath(), arguments, input);
}

bool hasProgram(const QString& name) {
    return !QStandardPaths::findExecutable(name).isEmpty();
}

QByteArray convertedByFfmpeg(const QByteArray& frames, const QString& size, const QString& from, const QString& to) {
    return run("ffmpeg",
               {"-v", "error", "-f", "rawvideo", "-pix_fmt", from, "-s", size, "-i", "-", "-f", "rawvideo", "-pix_fmt",
                to, "-"},
               frames)
        .output;
}

} // namespace framescope::test
