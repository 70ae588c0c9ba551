#include "ui/application.hpp"

#include "core/capture/remote/helper_files.hpp"
#include "core/capture/remote/ssh_prompt.hpp"
#include "ui/widgets/commands/ssh_question.hpp"
#include "ui/widgets/main_window.hpp"

#include <QApplication>

#include <unistd.h>

#include <csignal>

namespace framescope::ui {
namespace {

constexpr const char* displayAdvice = "Use a desktop or `ssh -X`, or a subcommand: `framescope --help` lists them.";

/// Qt aborts where it cannot reach a display.
void exitIfFatal(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
    if (type == QtFatalMsg) {
        fmt::print(stderr, "framescope: error: The window cannot open on this display. {}\n", displayAdvice);
        std::_Exit(2);
    }
    fmt::print(stderr, "{}\n", message.toStdString());
}

std::unique_ptr<QApplication> startQt() {
    // Qt keeps these.
    static std::string name = "framescope";
    static std::array<char*, 2> arguments = {name.data(), nullptr};
    static int argumentCount = 1;
    qInstallMessageHandler(&exitIfFatal);
    auto application = std::make_unique<QApplication>(argumentCount, arguments.data());
    qInstallMessageHandler(nullptr);
    QApplication::setApplicationDisplayName("framescope");
    // Wayland finds the icon by this.
    QApplication::setDesktopFileName("framescope");
    return application;
}

} // namespace

int answerSshQuestion(const std::string& question) {
    const std::unique_ptr<QApplication> application = startQt();
    SshQuestion dialog(question, qEnvironmentVariable("SSH_ASKPASS_PROMPT"));
    if (dialog.exec() == QDialog::Accepted) {
        fmt::print("{}\n", dialog.answer().toStdString());
        return 0;
    }
    // ssh would take a refusal for a wrong password, and ask again.
    ::kill(::getppid(), SIGTERM);
    return 1;
}

Result<int> runApplication(const std::vector<SourceRequest>& sources, std::int64_t frame, const char* version) {
    if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"},
                            &qEnvironmentVariableIsEmpty)) {
        return fail(ErrorCode::Unsupported, "There is no display to open the window on. {}", displayAdvice);
    }
    // A recording into a pipe that closes must end with a message, not end the program.
    std::signal(SIGPIPE, SIG_IGN);
    remote::promptThrough(remote::installationRoot() / "bin/framescope");
    const std::unique_ptr<QApplication> application = startQt();
    QApplication::setApplicationVersion(version);

    Workspace workspace;
    MainWindow window(workspace);
    workspace.open(sources.front(), frame);
    if (sources.size() > 1) {
        workspace.comparison().compareWith(sources[1]);
    }
    window.show();
    return QApplication::exec();
}

} // namespace framescope::ui
