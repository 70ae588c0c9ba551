// What the product sees of a board: its nodes, their descriptors and the log.
#include "tests/support/boards/video_node.hpp"

#include <poll.h>

namespace framescope::test::boards {
namespace {

/// Opened and closed under the kernel's mutex, like every call on it.
class BoardIo final : public DeviceIo {
public:
    BoardIo(std::shared_ptr<Kernel> kernel, const std::string& path) : m_kernel(std::move(kernel)) {
        const auto graph = std::ranges::find(m_kernel->graphs, path, &Graph::path);
        if (graph != m_kernel->graphs.end()) {
            m_file.graph = &*graph;
        } else {
            m_file.entity = &m_kernel->find(path);
        }
        m_kernel->files.push_back(&m_file);
    }

    ~BoardIo() override {
        const std::scoped_lock lock(m_kernel->mutex);
        std::erase(m_kernel->files, &m_file);
        if (m_file.entity != nullptr) {
            m_file.entity->release(m_file);
        }
        m_kernel->wakeAll();
    }

    int control(unsigned long request, void* argument) override {
        const std::scoped_lock lock(m_kernel->mutex);
        m_kernel->wakeAll();
        return m_file.graph != nullptr ? mediaIoctl(*m_kernel, *m_file.graph, request, argument)
                                       : m_file.entity->ioctl(m_file, request, argument);
    }

    std::span<std::uint8_t> map(std::size_t length, std::int64_t offset) override {
        const std::scoped_lock lock(m_kernel->mutex);
        const auto* node = dynamic_cast<const VideoNode*>(m_file.entity);
        const PlaneMemory memory = node != nullptr ? node->memoryAt(offset) : nullptr;
        if (memory == nullptr || length > memory->size()) {
            errno = EINVAL;
            return {};
        }
        m_mapped.push_back(memory);
        return std::span(*memory).first(length);
    }

    void unmap(std::span<std::uint8_t> memory) override {
        const std::scoped_lock lock(m_kernel->mutex);
        std::erase_if(m_mapped, [&](const PlaneMemory& each) { return each->data() == memory.data(); });
    }

    std::int64_t read(std::span<std::uint8_t> /*into*/) override { return -EINVAL; }

    short wait(short events, const Wake* wake, int timeoutMs) override {
        using Clock = std::chrono::steady_clock;
        const Clock::time_point deadline = Clock::now() + std::chrono::milliseconds(timeoutMs);
        while (true) {
            const short ready = poll(events);
            const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
            const int limit = timeoutMs == noTimeout ? noTimeout : std::max(0, static_cast<int>(left));
            // Even a ready node goes through this, so that the wake wins as it does on a real one.
            if (waitFor(m_file.changed.descriptor(), POLLIN, wake, limit) == 0) {
                return 0;
            }
            if (ready != 0 || limit == 0) {
                return ready;
            }
        }
    }

private:
    /// Leaves the file's wake signalled if it is ready.
    short poll(short events) {
        const std::scoped_lock lock(m_kernel->mutex);
        m_file.changed.clear();
        const int urgent = m_file.events.empty() ? 0 : events & POLLPRI;
        const int ready = urgent | (m_file.entity != nullptr ? m_file.entity->readiness(events) : 0);
        if (ready != 0) {
            m_file.changed.signal();
        }
        return static_cast<short>(ready);
    }

    std::shared_ptr<Kernel> m_kernel;
    File m_file;
    /// A mapping outlives its buffer.
    std::vector<PlaneMemory> m_mapped;
};

} // namespace

Result<std::unique_ptr<DeviceIo>> FakeBoard::open(const std::string& path, DeviceUse /*use*/) const {
    if (!numberOf(path)) {
        return fail(ErrorCode::NotFound, "'{}' does not exist.", path);
    }
    const std::scoped_lock lock(m_kernel->mutex);
    if (std::ranges::count(m_kernel->forbiddenPaths, path) != 0) {
        return fail(ErrorCode::Forbidden, "You may not open '{}'.", path);
    }
    m_kernel->openedPaths.push_back(path);
    return std::make_unique<BoardIo>(m_kernel, path);
}

std::vector<DeviceNode> FakeBoard::nodes() const {
    std::vector<DeviceNode> nodes;
    for (const char* kind : {"/dev/video", "/dev/media", "/dev/v4l-subdev"}) {
        for (const DeviceNode& node : m_kernel->nodes) {
            if (node.path.starts_with(kind)) {
                nodes.push_back(node);
            }
        }
    }
    return nodes;
}

std::optional<DeviceNumber> FakeBoard::numberOf(const std::string& path) const {
    const auto found = std::ranges::find(m_kernel->nodes, path, &DeviceNode::path);
    return found != m_kernel->nodes.end() ? std::optional(found->number) : std::nullopt;
}

Result<std::vector<KernelLine>> FakeBoard::kernelLog() const {
    const std::scoped_lock lock(m_kernel->mutex);
    if (!m_kernel->isLogReadable) {
        return fail(ErrorCode::Forbidden, "Only root may read the kernel log here.");
    }
    return std::vector<KernelLine>(m_kernel->lines.begin(), m_kernel->lines.end());
}

std::string FakeBoard::system() const {
    return m_kernel->system;
}

} // namespace framescope::test::boards
