#pragma once

#include "core/capture/remote/board/served_file.hpp"
#include "core/capture/remote/board/served_node.hpp"

namespace framescope::remote {

/// The helper's work: it does on its machine what the program asks for.
class BoardServer {
public:
    /// The descriptors stay the caller's.
    BoardServer(MachinePtr machine, int input, int output);
    BoardServer(const BoardServer&) = delete;
    BoardServer& operator=(const BoardServer&) = delete;
    ~BoardServer() { m_channel.interrupt(); }

    /// Until the link ends. Returns why it did.
    Error serve();

private:
    struct Request {
        Header header;
        Bytes body;
    };

    Status receiveRequest();
    /// The rest run on the worker's thread. An ioctl may take seconds, and meanwhile the link must be minded.
    void work(const std::stop_token& stop);
    void carryOut(const Request& request);
    Result<Bytes> answer(const Request& request);
    Result<Bytes> openNode(Id id, const std::string& path);
    Result<Bytes> startStream(Id id, const StreamRequest& request);
    Bytes openFile(Id id, const std::string& path);
    [[nodiscard]] Result<Bytes> kernelLog() const;
    Result<ServedNode*> nodeWith(Id id);

    MachinePtr m_machine;
    Channel m_channel;
    Outbox m_outbox;
    std::map<Id, ServedNode> m_nodes;
    std::map<Id, ServedStream> m_streams;
    std::map<Id, ServedFile> m_files;

    std::mutex m_mutex;
    std::condition_variable_any m_hasRequests;
    std::deque<Request> m_requests;
    std::jthread m_worker;
};

} // namespace framescope::remote
