// What all drivers share: entities, links, open files and the log. Everything here runs under the kernel's mutex.
#pragma once

#include "tests/support/boards/board.hpp"
#include "tests/support/boards/uapi.hpp"

#include <algorithm>
#include <cerrno>
#include <deque>
#include <map>
#include <mutex>

namespace framescope::test::boards {

class Entity;

inline constexpr unsigned sinkPad = MEDIA_PAD_FL_SINK;
inline constexpr unsigned sourcePad = MEDIA_PAD_FL_SOURCE;
inline constexpr unsigned neededSink = MEDIA_PAD_FL_SINK | MEDIA_PAD_FL_MUST_CONNECT;
inline constexpr unsigned neededSource = MEDIA_PAD_FL_SOURCE | MEDIA_PAD_FL_MUST_CONNECT;
inline constexpr unsigned linkOff = 0;
inline constexpr unsigned linkOn = MEDIA_LNK_FL_ENABLED;
inline constexpr unsigned linkFixed = MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE;

struct Size {
    unsigned width = 0;
    unsigned height = 0;
};

struct Pad {
    Entity* entity = nullptr;
    unsigned index = 0;

    bool operator==(const Pad&) const = default;
};

struct Link {
    Pad source;
    Pad sink;
    unsigned flags = 0;

    [[nodiscard]] bool isData() const { return (flags & MEDIA_LNK_FL_LINK_TYPE) == 0; }
    [[nodiscard]] bool carriesData() const { return isData() && (flags & linkOn) != 0; }
};

struct PadState {
    WireFormat format;
    PadArea crop;
    PadArea compose;
};

using PadStream = std::pair<unsigned, unsigned>;

struct SubdeviceState {
    std::map<PadStream, PadState> pads;
    std::vector<StreamRoute> routes;

    PadState& at(unsigned pad) { return pads.at({pad, 0}); }
};

struct Control {
    unsigned id = 0;
    std::string name;
    std::int64_t minimum = 0;
    std::int64_t maximum = 0;
    std::int64_t initial = 0;
    unsigned type = V4L2_CTRL_TYPE_INTEGER;
    unsigned flags = 0;
    /// An integer menu has its numbers here as text.
    std::vector<std::string> menu;
    std::int64_t value = initial;
    std::int64_t inForce = initial;
};

struct HdmiInput {
    std::optional<HdmiSignal> plugged;
    v4l2_dv_timings timings{};
    std::vector<std::uint8_t> edid;

    /// A source sends nothing until it has read an EDID.
    [[nodiscard]] bool hasSignal() const { return plugged && !edid.empty(); }
    [[nodiscard]] bool followsSignal() const;
};

struct Graph {
    std::string driver;
    std::string model;
    std::string bus;
    std::string path;
    unsigned nextId = 1;
};

/// One open descriptor, of an entity's node or of a graph's.
struct File {
    Entity* entity = nullptr;
    const Graph* graph = nullptr;
    std::optional<SubdeviceState> tried;
    std::uint64_t clientCaps = 0;
    std::vector<v4l2_event_subscription> subscriptions;
    std::deque<v4l2_event> events;
    Wake changed;
};

class Entity {
public:
    Entity(std::string entityName, unsigned entityFunction, std::vector<unsigned> padFlags)
        : name(std::move(entityName)), function(entityFunction), pads(std::move(padFlags)) {}
    Entity(const Entity&) = delete;
    Entity& operator=(const Entity&) = delete;
    virtual ~Entity() = default;

    virtual int ioctl(File& file, unsigned long request, void* argument) = 0;
    /// The poll() events that hold now, apart from POLLPRI.
    [[nodiscard]] virtual short readiness(short /*events*/) const { return 0; }
    virtual void release(const File& /*file*/) {}
    virtual void describe(std::string& lines) const = 0;

    /// Whether a pipeline that has one of the pads must have the other.
    [[nodiscard]] virtual bool joins(unsigned /*sink*/, unsigned /*source*/) const { return true; }
    /// The driver's check of an enabled link into this entity.
    virtual int validate(const Link& link) = 0;
    [[nodiscard]] bool isSink(unsigned pad) const { return (pads.at(pad) & sinkPad) != 0; }

    // These concern the entity that frames come from.
    virtual void start() {}
    virtual void stop() {}
    [[nodiscard]] virtual bool isSending() const { return !isSilent; }
    [[nodiscard]] virtual double frameRate() const { return 30; }

    void addControl(Control control);
    Control& control(unsigned controlId);
    [[nodiscard]] const Control& control(unsigned controlId) const;
    /// As the control framework does it: the driver hears only of a value that differs.
    void assign(Control& target, std::int64_t value, const File* setter = nullptr) const;
    void setRange(unsigned controlId, std::int64_t minimum, std::int64_t maximum, std::int64_t initial);
    void setGrabbed(unsigned controlId, bool isGrabbed);
    virtual void controlChanged(const Control& /*changed*/) {}

    virtual int setTimings(const v4l2_dv_timings& /*timings*/) { return ENOTTY; }
    virtual void signalChanged();
    virtual void logStatus() {}

    std::string name;
    unsigned function;
    std::vector<unsigned> pads;
    Kernel* kernel = nullptr;
    Graph* graph = nullptr;
    unsigned id = 0;
    /// Empty for an entity without a node.
    std::string path;
    /// Its driver refuses a second enabled link into a pad. The core has no such rule.
    bool refusesRivals = false;
    bool hasStatus = false;

    std::vector<Control> controls;
    /// Its controls show on this entity's node as well.
    Entity* lender = nullptr;
    std::optional<HdmiInput> hdmi;

    bool isRunning = false;
    bool isSilent = false;
    std::optional<unsigned> rowsWritten;
    unsigned framesToDrop = 0;
    int startError = 0;
    /// The pads that this node holds while it streams.
    std::vector<Pad> pipeline;
};

class Kernel {
public:
    explicit Kernel(std::string systemName) : system(std::move(systemName)) {}

    /// Entities that are added from now on belong to it.
    void addGraph(const std::string& driver, const std::string& model, const std::string& bus);
    /// Gives it the next node of its kind, unless `hasNodes` is off.
    template <class Kind, class... Arguments>
    Kind& add(const Arguments&... arguments) {
        auto* entity = new Kind(arguments...);
        adopt(std::unique_ptr<Entity>(static_cast<Entity*>(entity)));
        return *entity;
    }
    void link(Entity& source, unsigned output, Entity& sink, unsigned input, unsigned flags);
    void log(const std::string& line);

    [[nodiscard]] Entity& find(std::string_view nameOrPath) const;
    Link* findLink(Pad source, Pad sink);
    /// The first enabled link into the pad.
    [[nodiscard]] const Link* linkInto(Pad sink) const;
    [[nodiscard]] bool isConnected(Pad pad) const;
    [[nodiscard]] bool isStreaming(Pad pad) const;
    int setUpLink(Link& changed, unsigned flags) const;
    /// Checks every enabled link that the node's pad reaches, and claims the pads for it.
    int startPipeline(Entity& node) const;
    /// Makes every wait look again.
    void wakeAll() const;

    std::mutex mutex;
    std::string system;
    bool hasStreamsApi = false;
    bool hasNodes = true;
    unsigned nextVideo = 0;
    std::deque<Graph> graphs;
    std::vector<std::unique_ptr<Entity>> entities;
    std::vector<Link> links;
    std::vector<DeviceNode> nodes;
    std::vector<File*> files;
    std::vector<std::string> openedPaths;
    std::vector<std::string> forbiddenPaths;
    File otherProgram;
    std::chrono::nanoseconds now = std::chrono::seconds(5);
    std::deque<KernelLine> lines;
    bool isLogReadable = true;

private:
    void adopt(std::unique_ptr<Entity> entity);
    [[nodiscard]] std::vector<Pad> padsReachedFrom(Pad origin) const;
    [[nodiscard]] int validate(Pad pad) const;

    unsigned m_nextSubdevice = 0;
    unsigned m_nextMinor = 0;
};

// Each of these returns 0 or the errno, which is ENOTTY for a request of another kind.
int mediaIoctl(Kernel& kernel, const Graph& graph, unsigned long request, void* argument);
int controlIoctl(File& file, unsigned long request, void* argument);
int hdmiIoctl(Entity& receiver, unsigned long request, void* argument);

/// Checks, clamps and sets, as VIDIOC_S_CTRL does.
int writeControl(Entity& entity, unsigned id, std::int64_t value, const File* setter);
/// To every subscriber on the entity's node, or on one that borrows its controls.
void raiseEvent(const Entity& entity, const v4l2_event& event, const File* setter = nullptr);
v4l2_dv_timings timingsOf(const HdmiSignal& signal);
std::vector<std::uint8_t> plainEdid();

void copyText(std::string_view text, void* field, std::size_t size);

template <class T>
T& as(void* argument) {
    return *static_cast<T*>(argument);
}

/// The media and routing ioctls pass their arrays as integers.
template <class T>
T* arrayAt(std::uint64_t address) {
    return reinterpret_cast<T*>(static_cast<std::uintptr_t>(address)); // NOLINT(performance-no-int-to-ptr)
}

inline bool has(const std::vector<unsigned>& values, unsigned value) {
    return std::ranges::find(values, value) != values.end();
}

} // namespace framescope::test::boards
