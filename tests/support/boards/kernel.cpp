#include "tests/support/boards/kernel.hpp"

#include <cstring>
#include <stdexcept>

namespace framescope::test::boards {
namespace {

constexpr unsigned videoMajor = 81;
constexpr unsigned mediaMajor = 237;

bool holds(const std::vector<Pad>& pads, Pad pad) {
    return std::ranges::find(pads, pad) != pads.end();
}

bool areJoined(const Entity& entity, unsigned one, unsigned other) {
    if (entity.isSink(one) == entity.isSink(other)) {
        return false;
    }
    const unsigned input = entity.isSink(one) ? one : other;
    const unsigned output = entity.isSink(one) ? other : one;
    return entity.joins(input, output);
}

} // namespace

void copyText(std::string_view text, void* field, std::size_t size) {
    std::memset(field, 0, size);
    text.copy(static_cast<char*>(field), size - 1);
}

void Kernel::addGraph(const std::string& driver, const std::string& model, const std::string& bus) {
    const auto minor = static_cast<unsigned>(graphs.size());
    graphs.push_back({driver, model, bus, "/dev/media" + std::to_string(minor)});
    nodes.push_back({graphs.back().path, {mediaMajor, minor}});
}

void Kernel::adopt(std::unique_ptr<Entity> entity) {
    entity->kernel = this;
    if (!graphs.empty()) {
        // One counter numbers an entity, its pads, its interface and the link to that.
        entity->graph = &graphs.back();
        entity->id = entity->graph->nextId;
        entity->graph->nextId += static_cast<unsigned>(entity->pads.size()) + 3;
    }
    if (hasNodes) {
        const bool isVideo = entity->function == MEDIA_ENT_F_IO_V4L;
        const unsigned number = isVideo ? nextVideo++ : m_nextSubdevice++;
        entity->path = (isVideo ? "/dev/video" : "/dev/v4l-subdev") + std::to_string(number);
        nodes.push_back({entity->path, {videoMajor, m_nextMinor++}});
    }
    entities.push_back(std::move(entity));
}

void Kernel::link(Entity& source, unsigned output, Entity& sink, unsigned input, unsigned flags) {
    links.push_back({{&source, output}, {&sink, input}, flags});
}

void Kernel::log(const std::string& line) {
    constexpr std::size_t linesKept = 1000;
    const std::int64_t sequence = lines.empty() ? 0 : lines.back().sequence + 1;
    lines.push_back({sequence, std::chrono::duration_cast<std::chrono::microseconds>(now), line});
    if (lines.size() > linesKept) {
        lines.pop_front();
    }
}

Entity& Kernel::find(std::string_view nameOrPath) const {
    for (const auto& entity : entities) {
        if (entity->name == nameOrPath || entity->path == nameOrPath) {
            return *entity;
        }
    }
    throw std::invalid_argument("The board has no entity " + std::string(nameOrPath));
}

Link* Kernel::findLink(Pad source, Pad sink) {
    for (Link& each : links) {
        if (each.isData() && each.source == source && each.sink == sink) {
            return &each;
        }
    }
    return nullptr;
}

const Link* Kernel::linkInto(Pad sink) const {
    for (const Link& each : links) {
        if (each.carriesData() && each.sink == sink) {
            return &each;
        }
    }
    return nullptr;
}

bool Kernel::isConnected(Pad pad) const {
    return std::ranges::any_of(
        links, [&](const Link& each) { return each.carriesData() && (each.source == pad || each.sink == pad); });
}

bool Kernel::isStreaming(Pad pad) const {
    return std::ranges::any_of(entities, [&](const auto& entity) { return holds(entity->pipeline, pad); });
}

int Kernel::setUpLink(Link& changed, unsigned flags) const {
    if (flags == changed.flags) {
        return 0;
    }
    if ((flags ^ changed.flags) != linkOn || (changed.flags & MEDIA_LNK_FL_IMMUTABLE) != 0) {
        return EINVAL;
    }
    if (isStreaming(changed.source) || isStreaming(changed.sink)) {
        return EBUSY;
    }
    if ((flags & linkOn) != 0 && changed.sink.entity->refusesRivals && isConnected(changed.sink)) {
        return EBUSY;
    }
    changed.flags = flags;
    return 0;
}

std::vector<Pad> Kernel::padsReachedFrom(Pad origin) const {
    std::vector<Pad> reached = {origin};
    const auto reach = [&](Pad pad) {
        if (!holds(reached, pad)) {
            reached.push_back(pad);
        }
    };
    std::size_t visited = 0;
    while (visited < reached.size()) {
        const Pad pad = reached[visited++];
        for (const Link& each : links) {
            if (each.carriesData() && (each.source == pad || each.sink == pad)) {
                reach(each.source);
                reach(each.sink);
            }
        }
        for (unsigned other = 0; other < pad.entity->pads.size(); ++other) {
            if (areJoined(*pad.entity, pad.index, other)) {
                reach({pad.entity, other});
            }
        }
    }
    return reached;
}

int Kernel::validate(Pad pad) const {
    if (isStreaming(pad)) {
        return EBUSY;
    }
    for (const Link& each : links) {
        if (each.carriesData() && each.sink == pad) {
            if (const int problem = pad.entity->validate(each)) {
                return problem;
            }
        }
    }
    const bool mustConnect = (pad.entity->pads[pad.index] & MEDIA_PAD_FL_MUST_CONNECT) != 0;
    return mustConnect && !isConnected(pad) ? ENOLINK : 0;
}

int Kernel::startPipeline(Entity& node) const {
    const Pad origin{&node, 0};
    for (const auto& entity : entities) {
        // A node joins the running pipeline that has it, and nothing is checked again.
        if (holds(entity->pipeline, origin)) {
            node.pipeline = entity->pipeline;
            return 0;
        }
    }
    const std::vector<Pad> reached = padsReachedFrom(origin);
    for (const Pad pad : reached) {
        if (const int problem = validate(pad)) {
            return problem;
        }
    }
    node.pipeline = reached;
    return 0;
}

void Kernel::wakeAll() const {
    for (const File* file : files) {
        file->changed.signal();
    }
}

} // namespace framescope::test::boards
