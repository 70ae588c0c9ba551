#include "core/capture/remote/ssh_process.hpp"

#include "core/base/text.hpp"
#include "core/capture/remote/ssh_prompt.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>

namespace framescope::remote {
namespace {

std::vector<char*> pointersTo(std::vector<std::string>& words) {
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    return pointers;
}

/// Returns 0 or the errno.
int spawn(pid_t& process, std::vector<std::string> command, int inputAndOutput, int errors) {
    posix_spawn_file_actions_t actions{};
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_adddup2(&actions, inputAndOutput, STDIN_FILENO);
    ::posix_spawn_file_actions_adddup2(&actions, inputAndOutput, STDOUT_FILENO);
    ::posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
    posix_spawnattr_t attributes{};
    ::posix_spawnattr_init(&attributes);
    // Without a terminal of its own, ssh cannot ask there, where nobody is looking.
    ::posix_spawnattr_setflags(&attributes, promptsInWindow() ? short{POSIX_SPAWN_SETSID} : short{0});
    std::vector<std::string> environment = environmentForSsh();
    const int problem = ::posix_spawnp(&process, command.front().c_str(), &actions, &attributes,
                                       pointersTo(command).data(), pointersTo(environment).data());
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&actions);
    return problem;
}

/// True once it has ended. A child that is reaped elsewhere has ended too.
bool awaitEnd(pid_t process, std::chrono::milliseconds patience) {
    constexpr std::chrono::milliseconds interval{2};
    for (auto waited = interval; ::waitpid(process, nullptr, WNOHANG) == 0; waited += interval) {
        if (waited > patience) {
            return false;
        }
        std::this_thread::sleep_for(interval);
    }
    return true;
}

} // namespace

std::vector<std::string> sshCommand(const RemoteAddress& address, const std::string& command) {
    // As with scp: no terminal, which would change bytes, and nothing of this machine is offered to the other.
    std::vector<std::string> words = {
        "ssh", "-T", "-x", "-a", "-o", "ClearAllForwardings=yes", "-o", "RemoteCommand=none"};
    // This limit also runs while the user types a jump host's password.
    if (!sshMayPrompt()) {
        words.insert(words.end(), {"-o", "ConnectTimeout=10"});
    }
    if (!address.user.empty()) {
        words.insert(words.end(), {"-l", address.user});
    }
    if (address.port) {
        words.insert(words.end(), {"-p", std::to_string(*address.port)});
    }
    words.insert(words.end(), {"--", address.host, command});
    return words;
}

Result<std::unique_ptr<SshProcess>> SshProcess::start(const std::vector<std::string>& command) {
    std::array sockets = {-1, -1};
    std::array errors = {-1, -1};
    const bool hasEnds = ::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) == 0 &&
                         ::pipe2(errors.data(), O_CLOEXEC) == 0;
    Descriptor ownSocket(sockets[0]);
    Descriptor ownErrors(errors[0]);
    const Descriptor itsSocket(sockets[1]);
    const Descriptor itsErrors(errors[1]);
    pid_t process = 0;
    const int problem = hasEnds ? spawn(process, command, itsSocket.get(), itsErrors.get()) : errno;
    if (problem != 0) {
        return fail(ErrorCode::Io,
                    "{} cannot be started: {}. Another machine is reached through OpenSSH's client, which is "
                    "the package openssh-client on Debian and Ubuntu.",
                    inQuotes(command.front()), std::generic_category().message(problem));
    }
    return std::unique_ptr<SshProcess>(new SshProcess(process, std::move(ownSocket), std::move(ownErrors)));
}

SshProcess::SshProcess(pid_t process, Descriptor socket, Descriptor errors)
    : m_process(process), m_socket(std::move(socket)), m_errors(std::move(errors)),
      m_echoesErrors(!promptsInWindow() && ::isatty(STDERR_FILENO) != 0) {
    ::fcntl(m_errors.get(), F_SETFL, O_NONBLOCK);
    m_collector = std::jthread([this](const std::stop_token& stop) { collectErrors(stop); });
}

/// False at their end.
bool SshProcess::readErrors() {
    constexpr std::size_t keptBytes = 4096;
    std::array<char, keptBytes> block{};
    const std::scoped_lock lock(m_mutex);
    const ssize_t count = ::read(m_errors.get(), block.data(), block.size());
    const std::string_view text(block.data(), std::max<ssize_t>(count, 0));
    for (const std::string_view line : m_echoesErrors ? split(text, "\r\n") : std::vector<std::string_view>()) {
        std::fputs((printable(line) + "\n").c_str(), stderr);
    }
    m_lastWords += text;
    m_lastWords.erase(0, m_lastWords.size() - std::min(m_lastWords.size(), keptBytes));
    return count != 0;
}

void SshProcess::collectErrors(const std::stop_token& stop) {
    const Wake wake;
    const std::stop_callback onStop(stop, [&] { wake.signal(); });
    while (!stop.stop_requested() && readErrors()) {
        waitFor(m_errors.get(), POLLIN, &wake, noTimeout);
    }
}

void SshProcess::noteLoggedIn() {
    readErrors();
    const std::scoped_lock lock(m_mutex);
    m_echoesErrors = false;
    m_lastWords.clear();
}

void SshProcess::end() {
    if (!m_process) {
        return;
    }
    const pid_t process = *std::exchange(m_process, std::nullopt);
    // One that is ending by itself still has to say why.
    constexpr std::chrono::milliseconds patience{200};
    ::shutdown(m_socket.get(), SHUT_WR);
    for (const int signal : {SIGTERM, SIGKILL}) {
        if (awaitEnd(process, patience)) {
            return;
        }
        // In a session of its own, its prompt and its proxy go with it.
        ::kill(::getpgid(process) == process ? -process : process, signal);
    }
    ::waitpid(process, nullptr, 0);
}

std::string SshProcess::hangUp() {
    end();
    readErrors();
    const std::scoped_lock lock(m_mutex);
    std::vector<std::string> lines;
    for (const std::string_view line : split(m_lastWords, "\r\n")) {
        const std::string text = printable(trimmed(line));
        // It says the second of its own end, when it is made to end.
        if (!text.empty() && !text.starts_with("Killed by signal")) {
            lines.push_back(text.ends_with('.') ? text : text + ".");
        }
    }
    constexpr std::ptrdiff_t mostLines = 3;
    lines.erase(lines.begin(), lines.end() - std::min(mostLines, std::ssize(lines)));
    return joined(lines, " ");
}

} // namespace framescope::remote
