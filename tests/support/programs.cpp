#include "tests/support/programs.hpp"

#include "core/base/file.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"

#include <QStandardPaths>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

namespace framescope::test {
namespace {

/// Zero if it could not be started.
pid_t spawn(const QStringList& command, const std::array<int, 3>& standardStreams) {
    std::vector<std::string> words;
    std::ranges::transform(command, std::back_inserter(words), &QString::toStdString);
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    for (int stream = 0; stream < std::ssize(standardStreams); ++stream) {
        ::posix_spawn_file_actions_adddup2(&actions, standardStreams[stream], stream);
    }
    pid_t child = 0;
    const int problem = ::posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);
    return problem == 0 ? child : 0;
}

} // namespace

QJsonObject Outcome::json() const {
    return jsonOf(output);
}

// Not with QProcess, whose way of starting a program neither qemu-user nor ThreadSanitizer can follow.
Outcome run(const QString& program, const QStringList& arguments, const QByteArray& input) {
    const File output = File::inMemory({}, "output").value();
    const File errors = File::inMemory({}, "errors").value();
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
        return {};
    }
    Descriptor feed(ends[1]);
    const pid_t child =
        spawn(QStringList{program} + arguments, {Descriptor(ends[0]).get(), output.descriptor(), errors.descriptor()});
    // A program may well end before it has read all.
    const auto onBrokenPipe = std::signal(SIGPIPE, SIG_IGN);
    std::ignore = writeAll(feed.get(), bytesOf({input.constData(), static_cast<std::size_t>(input.size())}), "input");
    std::signal(SIGPIPE, onBrokenPipe);
    feed = {};
    int status = 0;
    const bool hasExited = child > 0 && TEMP_FAILURE_RETRY(::waitpid(child, &status, 0)) == child && WIFEXITED(status);
    const auto contentOf = [](const File& file) { return toByteArray(file.read(0, file.size()).value()); };
    return {hasExited ? WEXITSTATUS(status) : -1, contentOf(output), QString::fromUtf8(contentOf(errors))};
}

Outcome runFramescope(const QStringList& arguments, const QByteArray& input) {
    return run(programPath(), arguments, input);
}

Outcome runFramescopeIn(const QString& folder, const QString& line, const QByteArray& input) {
    return run("env", QStringList{"-C", folder, programPath()} + line.split(' ', Qt::SkipEmptyParts), input);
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
