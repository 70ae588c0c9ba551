#include "core/capture/remote/board/server.hpp"

namespace framescope::remote {
namespace {

template <class T>
Result<T> requestIn(ByteSpan body) {
    std::optional<T> value = decoded<T>(body);
    return value ? Result<T>(std::move(*value)) : breach("a request is malformed");
}

} // namespace

BoardServer::BoardServer(MachinePtr machine, int input, int output)
    : m_machine(std::move(machine)), m_channel(input, output, helperPatience), m_outbox(m_channel),
      m_worker([this](const std::stop_token& stop) { work(stop); }) {
    m_outbox.post(Kind::Hello, 0, encoded(Hello{.system = m_machine->system()}));
}

Error BoardServer::serve() {
    while (true) {
        if (const Status received = receiveRequest(); !received) {
            return received.error();
        }
    }
}

Status BoardServer::receiveRequest() {
    FS_TRY(header, m_channel.receiveHeader());
    FS_TRY(body, m_channel.receiveBody(header));
    if (header.kind == Kind::Received) {
        m_outbox.noteReceived();
    } else if (header.kind == Kind::Taken) {
        FS_TRY(cost, requestIn<std::int64_t>(body));
        m_outbox.noteTaken(header.id, cost);
    } else if (header.kind != Kind::Heartbeat) {
        const std::scoped_lock lock(m_mutex);
        m_requests.push_back({header, std::move(body)});
        m_hasRequests.notify_one();
    }
    return {};
}

void BoardServer::work(const std::stop_token& stop) {
    std::unique_lock lock(m_mutex);
    while (m_hasRequests.wait(lock, stop, [&] { return !m_requests.empty(); })) {
        const Request request = std::move(m_requests.front());
        m_requests.pop_front();
        lock.unlock();
        carryOut(request);
        lock.lock();
    }
}

void BoardServer::carryOut(const Request& request) {
    const Id id = request.header.id;
    switch (request.header.kind) {
    case Kind::Watch:
        if (const Result<ServedNode*> node = nodeWith(id)) {
            (*node)->watch();
        }
        return;
    case Kind::SetDoubt:
        if (const auto stream = m_streams.find(id); stream != m_streams.end()) {
            stream->second.setDoubt(decoded<bool>(request.body).value_or(true));
        }
        return;
    case Kind::ReadFile:
        if (const auto file = m_files.find(id); file != m_files.end()) {
            m_outbox.add(id, file->second.read(decoded<FileRange>(request.body).value_or(FileRange())));
        }
        return;
    case Kind::Close:
        m_outbox.close(id);
        m_streams.erase(id);
        m_nodes.erase(id);
        m_files.erase(id);
        return;
    default: break;
    }
    if (Result<Bytes> body = answer(request)) {
        m_outbox.post(Kind::Answer, id, std::move(*body));
    } else {
        m_outbox.post(Kind::Refusal, id, encoded(body.error()));
    }
}

Result<Bytes> BoardServer::answer(const Request& request) {
    const Id id = request.header.id;
    switch (request.header.kind) {
    case Kind::ListNodes: return encoded(m_machine->nodes());
    case Kind::KernelLog: return kernelLog();
    case Kind::NumberOf: {
        FS_TRY(path, requestIn<std::string>(request.body));
        return encoded(m_machine->numberOf(path));
    }
    case Kind::OpenNode: {
        FS_TRY(path, requestIn<std::string>(request.body));
        return openNode(id, path);
    }
    case Kind::Ioctls: {
        FS_TRY(ioctls, requestIn<IoctlRequest>(request.body));
        FS_TRY(node, nodeWith(ioctls.node));
        FS_TRY(made, node->make(std::move(ioctls.calls), ioctls.batch));
        return encoded(made);
    }
    case Kind::StartStream: {
        FS_TRY(stream, requestIn<StreamRequest>(request.body));
        return startStream(id, stream);
    }
    case Kind::OpenFile: {
        FS_TRY(path, requestIn<std::string>(request.body));
        return openFile(id, path);
    }
    default: return breach("a request is unknown");
    }
}

Result<ServedNode*> BoardServer::nodeWith(Id id) {
    const auto found = m_nodes.find(id);
    return found != m_nodes.end() ? Result<ServedNode*>(&found->second) : breach("a node is not open");
}

Result<Bytes> BoardServer::openNode(Id id, const std::string& path) {
    FS_TRY(io, m_machine->open(path, DeviceUse::Capture));
    m_nodes.try_emplace(id, std::move(io), id, m_outbox);
    return Bytes();
}

Result<Bytes> BoardServer::startStream(Id id, const StreamRequest& request) {
    FS_TRY(node, nodeWith(request.node));
    if (static_cast<std::uint64_t>(request.setUp.readBytes.value_or(0)) > longestParcel || m_streams.contains(id)) {
        return breach("a stream cannot be started so");
    }
    node->stopWatching();
    return encoded(m_streams.try_emplace(id, node->io(), request.setUp, id, m_outbox).first->second.start());
}

Bytes BoardServer::openFile(Id id, const std::string& path) {
    m_outbox.open(id, {});
    return encoded(m_files.try_emplace(id, path).first->second.opening());
}

/// The newest lines that fit one answer.
Result<Bytes> BoardServer::kernelLog() const {
    constexpr std::size_t bytesAroundText = 20;
    FS_TRY(lines, m_machine->kernelLog());
    auto first = lines.end();
    for (std::size_t bytes = 0; first != lines.begin() && bytes < longestMessage / 2;) {
        bytes += (--first)->text.size() + bytesAroundText;
    }
    lines.erase(lines.begin(), first);
    return encoded(lines);
}

} // namespace framescope::remote
