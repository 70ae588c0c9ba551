#include "core/capture/remote/bootstrap.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"
#include "core/capture/remote/helper_files.hpp"
#include "core/capture/remote/protocol.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <random>

namespace framescope::remote {
namespace {

/// Its lines for us start with $token, and anything else is the login's noise. It is one compound command, so that the
/// shell has read all of it before any of the helper's bytes follow, and it always exits, so that it runs none of them.
/// It needs a POSIX shell, uname, id, mkdir, ls, dd, chmod, mv and rm. Without sha256sum, the helper is sent each time.
constexpr std::string_view boardScript = R"sh({
say() { echo; echo "$token $*"; }
matches() { set -- $(sha256sum "$1"); [ "$1" = "$checksum" ]; }
is_private() {
    [ -d "$1" ] || return 1
    mkdir "$2"
    [ ! -L "$2" ] && cd "$2" && [ -O . ] || return 1
    case $(ls -ld .) in drwx------*) ;; *) return 1 ;; esac
}
can_run() { echo 'exit 0' >"$part" && chmod 700 "$part" && "./$part"; }
has_room() { dd if=/dev/zero of="$part" bs=1024 count=$((length / 1024 + 1)); }
copy() { if [ "$has_head" ]; then head -c "$1"; else dd bs=1 count="$1"; fi; }
receive() {
    has_head=$(echo yes | head -c 1)
    : >"$part"
    while [ "$length" -gt 0 ]; do
        [ "$length" -ge "$block" ] || block=$length
        say more
        copy "$block" >>"$part" || return 1
        length=$((length - block))
    done
    if command -v sha256sum >/dev/null; then matches "$part" || return 1; fi
    mv -f "$part" framescope-helper
}
umask 077
part=part-$$
say machine "$(uname -m)"
read -r checksum length block || exit 1
for base in "$XDG_RUNTIME_DIR" "$TMPDIR" /tmp /dev/shm "$HOME/.cache" "$HOME" /var/tmp /run; do
    is_private "$base" "$base/.framescope-$(id -u)" || continue
    trap 'rm -f "$part"' EXIT
    trap 'exit 1' HUP PIPE TERM
    if can_run; then
        if [ -x framescope-helper ] && matches framescope-helper; then found=yes; break; fi
        if has_room; then receive || { say damaged; exit 1; }; found=yes; break; fi
    fi
    rm -f "$part"
done 2>/dev/null
[ "$found" = yes ] || { say nowhere; exit 1; }
rm -f "$part"
say start
exec ./framescope-helper
exit 1
}
)sh";

/// Each is asked for, so that a slow link can be told from a frozen one.
constexpr std::size_t uploadBlock = 64 << 10;
/// Time enough to find a password.
constexpr std::chrono::seconds loginPatience{120};
/// Of noise, which a broken board could send for ever.
constexpr std::size_t mostNoiseBytes = 16 << 20;

class ShellDialogue {
public:
    explicit ShellDialogue(int socket)
        : m_socket(socket), m_token(fmt::format("framescope-{:08x}", std::random_device()())) {}

    Status sendScript() { return send(bytesOf(fmt::format("token={} found=; {}", m_token, boardScript))); }

    Status send(ByteSpan bytes) {
        while (!bytes.empty()) {
            FS_CHECK(await(POLLOUT, Clock::now(), programPatience));
            const ssize_t count = ::send(m_socket, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
            FS_CHECK(checkMoved(count));
            bytes = bytes.subspan(std::max<ssize_t>(count, 0));
        }
        return {};
    }

    /// The script's next line, without the token. Bytes are read one by one, since the helper's follow the last.
    Result<std::string> receive(std::chrono::milliseconds patience) {
        constexpr std::size_t longestLine = 200;
        const auto start = Clock::now();
        std::string line;
        while (m_receivedBytes < mostNoiseBytes) {
            char byte = 0;
            const ssize_t count = ::recv(m_socket, &byte, 1, MSG_DONTWAIT);
            FS_CHECK(checkMoved(count));
            if (count < 0) {
                FS_CHECK(await(POLLIN, start, patience));
                continue;
            }
            ++m_receivedBytes;
            if (byte == '\n' && line.starts_with(m_token + " ")) {
                return line.substr(m_token.size() + 1);
            }
            if (byte == '\n' && !line.empty()) {
                m_lastNoise = std::exchange(line, {});
            } else if (byte != '\n' && line.size() < longestLine) {
                line += byte;
            }
        }
        return fail(ErrorCode::Io, "Its login prints without end.");
    }

private:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] Status checkMoved(ssize_t count) const {
        if (count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR))) {
            return {};
        }
        // An account that may not log in is told so there.
        return fail(ErrorCode::Disconnected, "The connection was closed{}.",
                    m_lastNoise.empty() ? "" : " after " + inQuotes(trimmed(m_lastNoise)));
    }

    [[nodiscard]] Status await(short event, Clock::time_point start, std::chrono::milliseconds patience) const {
        constexpr int cancellationCheckMs = 50;
        while (!currentStopToken().stop_requested()) {
            if (waitFor(m_socket, event, nullptr, cancellationCheckMs) != 0) {
                return {};
            }
            if (Clock::now() - start > patience) {
                return fail(ErrorCode::Disconnected, "It did not answer for {} seconds.",
                            std::chrono::ceil<std::chrono::seconds>(patience).count());
            }
        }
        return fail(ErrorCode::Cancelled, "Cancelled.");
    }

    int m_socket;
    std::string m_token;
    std::string m_lastNoise;
    std::size_t m_receivedBytes = 0;
};

Status supplyHelper(ShellDialogue& dialogue, const HelperFile& helper) {
    FS_CHECK(dialogue.send(bytesOf(fmt::format("{} {} {}\n", helper.checksum, helper.bytes.size(), uploadBlock))));
    for (ByteSpan unsent = helper.bytes;;) {
        FS_TRY(word, dialogue.receive(programPatience));
        if (word == "start") {
            return {};
        }
        if (word == "nowhere") {
            return fail(
                ErrorCode::Forbidden,
                "It has no place for the helper: none of $XDG_RUNTIME_DIR, $TMPDIR, /tmp, /dev/shm, ~/.cache, "
                "~, /var/tmp and /run is writable, allows programs to run, and has {} kB free. Mount one there, "
                "as with `mount -t tmpfs tmpfs /tmp`.",
                (helper.bytes.size() / 1000) + 1);
        }
        if (word != "more" || unsent.empty()) {
            return fail(ErrorCode::Io,
                        "The helper did not arrive whole: it could not be written there, or its checksum "
                        "is wrong. Try again.");
        }
        const ByteSpan block = unsent.first(std::min(unsent.size(), uploadBlock));
        FS_CHECK(dialogue.send(block));
        unsent = unsent.subspan(block.size());
    }
}

} // namespace

Status startHelper(SshProcess& shell, const Path& helperFolder) {
    constexpr std::string_view machineWord = "machine ";
    ShellDialogue dialogue(shell.socket());
    // If ssh has ended already, the reading below says so, with whatever was printed.
    static_cast<void>(dialogue.sendScript());
    FS_TRY(first, dialogue.receive(loginPatience));
    shell.noteLoggedIn();
    FS_TRY(helper, loadHelper(helperFolder, first.starts_with(machineWord) ? first.substr(machineWord.size()) : first));
    return supplyHelper(dialogue, helper);
}

} // namespace framescope::remote
