// What a test sees and sets of a board, behind the product's back.
#include "tests/support/boards/video_node.hpp"

#include <stdexcept>

namespace framescope::test::boards {
namespace {

/// Holds the kernel's mutex. Waits look again afterwards, since something may have changed.
class Access {
public:
    explicit Access(const std::shared_ptr<Kernel>& kernel) : m_kernel(kernel.get()), m_lock(kernel->mutex) {
        m_kernel->wakeAll();
    }

    Kernel* operator->() const { return m_kernel; }

    [[nodiscard]] Subdevice& subdevice(std::string_view name) const {
        return dynamic_cast<Subdevice&>(m_kernel->find(name));
    }

    [[nodiscard]] VideoNode& node(std::string_view name) const {
        return dynamic_cast<VideoNode&>(m_kernel->find(name));
    }

    [[nodiscard]] Link& link(std::string_view source, unsigned output, std::string_view sink, unsigned input) const {
        Link* found = m_kernel->findLink({&m_kernel->find(source), output}, {&m_kernel->find(sink), input});
        if (found == nullptr) {
            throw std::invalid_argument("The board has no such link from " + std::string(source));
        }
        return *found;
    }

private:
    Kernel* m_kernel;
    std::scoped_lock<std::mutex> m_lock;
};

} // namespace

std::string FakeBoard::pathOf(std::string_view entity) const {
    return Access(m_kernel)->find(entity).path;
}

bool FakeBoard::isLinked(std::string_view source, unsigned output, std::string_view sink, unsigned input) const {
    return Access(m_kernel).link(source, output, sink, input).carriesData();
}

WireFormat FakeBoard::padFormat(std::string_view entity, unsigned pad, unsigned stream) const {
    return Access(m_kernel).subdevice(entity).activeFormat(pad, stream);
}

PadArea FakeBoard::crop(std::string_view entity, unsigned pad) const {
    return Access(m_kernel).subdevice(entity).active.at(pad).crop;
}

std::vector<StreamRoute> FakeBoard::routes(std::string_view entity) const {
    return Access(m_kernel).subdevice(entity).active.routes;
}

MemoryFormat FakeBoard::nodeFormat(std::string_view node) const {
    return Access(m_kernel).node(node).stored;
}

std::int64_t FakeBoard::control(std::string_view entity, unsigned id) const {
    return Access(m_kernel)->find(entity).control(id).value;
}

std::int64_t FakeBoard::controlInForce(std::string_view entity, unsigned id) const {
    return Access(m_kernel)->find(entity).control(id).inForce;
}

double FakeBoard::frameRate(std::string_view sensor) const {
    return Access(m_kernel)->find(sensor).frameRate();
}

bool FakeBoard::isStreaming(std::string_view entity) const {
    const Access kernel(m_kernel);
    const Entity& found = kernel->find(entity);
    return found.function == MEDIA_ENT_F_IO_V4L ? kernel.node(entity).isStreaming() : found.isRunning;
}

std::string FakeBoard::snapshot() const {
    const Access kernel(m_kernel);
    std::string lines;
    for (const Link& link : kernel->links) {
        lines += fmt::format("link {}:{} -> {}:{} {}\n", link.source.entity->name, link.source.index,
                             link.sink.entity->name, link.sink.index, (link.flags & linkOn) != 0 ? "on" : "off");
    }
    for (const auto& entity : kernel->entities) {
        entity->describe(lines);
        for (const Control& each : entity->controls) {
            lines += fmt::format("control {}:{} {}\n", entity->name, each.name, each.value);
        }
        if (entity->hdmi) {
            const v4l2_bt_timings timings = entity->hdmi->timings.bt;
            lines += fmt::format("timings {} {}x{} clock {} edid {}\n", entity->name, +timings.width, +timings.height,
                                 +timings.pixelclock, entity->hdmi->edid.size());
        }
    }
    return lines;
}

std::vector<std::string> FakeBoard::takeOpenedPaths() {
    return std::exchange(Access(m_kernel)->openedPaths, {});
}

int FakeBoard::setLink(std::string_view source, unsigned output, std::string_view sink, unsigned input,
                       bool isEnabled) {
    const Access kernel(m_kernel);
    Link& link = kernel.link(source, output, sink, input);
    return kernel->setUpLink(link, (link.flags & ~linkOn) | (isEnabled ? linkOn : linkOff));
}

int FakeBoard::setPadFormat(std::string_view entity, unsigned pad, WireFormat format, unsigned stream) {
    const Access kernel(m_kernel);
    Subdevice& found = kernel.subdevice(entity);
    return found.active.pads.contains({pad, stream}) ? found.setFormat(found.active, {pad, stream}, format) : EINVAL;
}

int FakeBoard::setSelection(std::string_view entity, unsigned pad, unsigned target, PadArea area) {
    const Access kernel(m_kernel);
    Subdevice& found = kernel.subdevice(entity);
    return found.active.pads.contains({pad, 0}) ? found.setSelection(found.active, {pad, 0}, target, area) : EINVAL;
}

int FakeBoard::setRoutes(std::string_view entity, const std::vector<StreamRoute>& routes) {
    const Access kernel(m_kernel);
    Subdevice& found = kernel.subdevice(entity);
    return found.hasRoutes ? found.setRoutes(found.active, routes) : ENOTTY;
}

int FakeBoard::setNodeFormat(std::string_view node, unsigned fourcc, unsigned width, unsigned height) {
    MemoryFormat format{fourcc, width, height};
    return Access(m_kernel).node(node).setFormat(format);
}

int FakeBoard::setControl(std::string_view entity, unsigned id, std::int64_t value) {
    return writeControl(Access(m_kernel)->find(entity), id, value, nullptr);
}

int FakeBoard::streamElsewhere(std::string_view node) {
    return Access(m_kernel).node(node).streamFor(m_kernel->otherProgram);
}

void FakeBoard::stopElsewhere(std::string_view node) {
    Access(m_kernel).node(node).release(m_kernel->otherProgram);
}

void FakeBoard::setSilent(std::string_view sensor, bool isSilent) {
    Access(m_kernel)->find(sensor).isSilent = isSilent;
}

void FakeBoard::setRowsWritten(std::string_view sensor, std::optional<unsigned> rows) {
    Access(m_kernel)->find(sensor).rowsWritten = rows;
}

void FakeBoard::dropFrames(std::string_view sensor, unsigned count) {
    Access(m_kernel)->find(sensor).framesToDrop += count;
}

void FakeBoard::setStartError(std::string_view sensor, int problem) {
    Access(m_kernel)->find(sensor).startError = problem;
}

void FakeBoard::setSignal(std::string_view receiver, std::optional<HdmiSignal> signal) {
    const Access kernel(m_kernel);
    Entity& found = kernel->find(receiver);
    found.hdmi.value().plugged = signal;
    found.signalChanged();
}

void FakeBoard::setHasEdid(std::string_view receiver, bool hasEdid) {
    const Access kernel(m_kernel);
    Entity& found = kernel->find(receiver);
    found.hdmi.value().edid = hasEdid ? plainEdid() : std::vector<std::uint8_t>();
    found.signalChanged();
}

void FakeBoard::forbid(const std::string& path) {
    Access(m_kernel)->forbiddenPaths.push_back(path);
}

void FakeBoard::setLogReadable(bool isReadable) {
    Access(m_kernel)->isLogReadable = isReadable;
}

void FakeBoard::log(const std::string& line) {
    Access(m_kernel)->log(line);
}

} // namespace framescope::test::boards
