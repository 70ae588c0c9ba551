#include "core/store/buffered_recorder.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"

#include <fstream>

namespace framescope {
namespace {

/// The number that follows a word in one of the kernel's files, or with no word the file's first.
std::optional<std::int64_t> numberInKernelFile(const std::string& path, std::string_view key = {}) {
    std::ifstream file(path);
    std::string word;
    while (!key.empty() && file >> word && word != key) {
    }
    return file >> word ? parseInteger(word) : std::nullopt;
}

} // namespace

std::int64_t spareMemory() {
    constexpr std::int64_t assumedKibibytes = 512 << 10;
    std::int64_t available = numberInKernelFile("/proc/meminfo", "MemAvailable:").value_or(assumedKibibytes) * 1024;
    // The line is "0::/path". The file says "max" where there is no limit.
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        // Any group above this one may have the limit.
        for (Path group = line.substr(line.rfind(':') + 1); !group.empty();
             group = group.has_relative_path() ? group.parent_path() : Path()) {
            const std::string folder = "/sys/fs/cgroup" + group.string();
            if (const std::optional<std::int64_t> limit = numberInKernelFile(folder + "/memory.max")) {
                available =
                    std::min(available, *limit - numberInKernelFile(folder + "/memory.stat", "anon").value_or(0));
            }
        }
    }
    // A 32-bit process runs out of addresses first.
    return std::min<std::int64_t>(available, std::numeric_limits<std::ptrdiff_t>::max()) / 2;
}

BufferedRecorder::BufferedRecorder(Recorder recorder, std::int64_t budgetBytes,
                                   std::function<void(const Progress&)> announce)
    : m_recorder(std::move(recorder)), m_path(m_recorder.path()), m_budget(budgetBytes),
      m_announce(std::move(announce)) {
    // The scope stops only a wait for a reader. Frames for a file are written to the end.
    m_thread = std::thread([this, isInScope = isInCancellationScope(), token = currentStopToken()] {
        std::optional<CancellationScope> scope;
        if (isInScope) {
            scope.emplace(token);
        }
        writeFrames();
    });
}

BufferedRecorder::~BufferedRecorder() {
    finish();
    m_thread.join();
}

Status BufferedRecorder::append(Frame frame) {
    std::unique_lock lock(m_mutex);
    const auto hasRoom = [&] {
        return m_progress.hasEnded || m_waiting.empty() || m_waitingBytes + frame.size() <= m_budget;
    };
    m_progress.hadToWait = m_progress.hadToWait || !hasRoom();
    m_changed.wait(lock, hasRoom);
    if (m_progress.failure) {
        return fail(*m_progress.failure);
    }
    m_waitingBytes += frame.size();
    m_waiting.push_back(std::move(frame));
    m_progress.waitingFrames = std::ssize(m_waiting);
    m_changed.notify_all();
    return {};
}

BufferedRecorder::Progress BufferedRecorder::finish(std::optional<std::chrono::milliseconds> patience) {
    std::unique_lock lock(m_mutex);
    m_isFinishing = true;
    m_changed.notify_all();
    const auto hasEnded = [&] { return m_progress.hasEnded; };
    if (patience) {
        m_changed.wait_for(lock, *patience, hasEnded);
    } else {
        m_changed.wait(lock, hasEnded);
    }
    return m_progress;
}

BufferedRecorder::Progress BufferedRecorder::progress() const {
    const std::scoped_lock lock(m_mutex);
    return m_progress;
}

std::optional<Frame> BufferedRecorder::nextFrame() {
    std::unique_lock lock(m_mutex);
    m_changed.wait(lock, [&] { return !m_waiting.empty() || m_isFinishing; });
    return m_waiting.empty() ? std::nullopt : std::optional(m_waiting.front());
}

void BufferedRecorder::writeFrames() {
    for (bool hasEnded = false; !hasEnded;) {
        const std::optional<Frame> frame = nextFrame();
        const Status written = frame ? m_recorder.append(*frame) : Status();
        hasEnded = !frame || !written;
        {
            const std::scoped_lock lock(m_mutex);
            if (frame && written) {
                m_waitingBytes -= frame->size();
                m_waiting.pop_front();
            } else if (!written) {
                m_progress.failure = written.error();
            }
            m_progress.frames = m_recorder.frameCount();
            m_progress.bytes = m_recorder.byteCount();
            m_progress.waitingFrames = std::ssize(m_waiting);
            m_progress.hasEnded = hasEnded;
            m_changed.notify_all();
        }
        if (m_announce) {
            m_announce(progress());
        }
    }
}

} // namespace framescope
