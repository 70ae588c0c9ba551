#pragma once

#include "core/capture/remote/carrier.hpp"
#include "core/capture/remote/channel.hpp"
#include "core/capture/remote/mailbox.hpp"

#include <atomic>
#include <condition_variable>
#include <map>
#include <thread>

namespace framescope::remote {

/// The program's end of the connection to a helper. Nothing that comes over it is trusted. Any thread may call it.
class Link {
public:
    /// Waits for the helper's hello. `machineName` is for messages.
    static Result<std::shared_ptr<Link>> open(std::unique_ptr<Carrier> carrier, std::string machineName);

    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    /// Waits a moment for the helper to end, so that its cameras are free for the next program.
    ~Link();

    [[nodiscard]] const std::string& system() const { return m_system; }
    /// Fails, with Disconnected, once the link is lost.
    [[nodiscard]] Status check() const;
    /// Ends the link over something that made no sense. Returns what check() now says.
    Error abandon(std::string_view what);

    Id newId() { return ++m_lastId; }

    /// In a cancellation scope, it gives up on an answer that is slow to come.
    template <class Answer, class Question = Nothing>
    Result<Answer> ask(Kind kind, const Question& question = {}, std::optional<Id> id = std::nullopt) {
        FS_TRY(body, call(kind, id ? *id : newId(), encoded(question)));
        std::optional<Answer> answer = decoded<Answer>(body);
        return answer ? Result<Answer>(std::move(*answer)) : fail(abandon("an answer is malformed"));
    }

    /// For a message that has no answer. A failure shows in check().
    void tell(Kind kind, Id id, ByteSpan body = {});

    std::shared_ptr<Mailbox> openMailbox(Id id);
    void closeMailbox(Id id);

private:
    Link(std::unique_ptr<Carrier> carrier, std::string machineName);

    Status receiveHello();
    Result<Bytes> call(Kind kind, Id id, ByteSpan body);
    void lose(const Error& cause);
    std::shared_ptr<Mailbox> mailboxOf(Id id) const;

    /// On the link's thread.
    void receiveAll();
    Status receiveMessage();
    Status receivePiece(const Header& header);
    Status receiveAnswer(const Header& header, Bytes body);

    std::unique_ptr<Carrier> m_carrier;
    std::string m_machineName;
    std::string m_system;
    Channel m_channel;
    std::atomic<Id> m_lastId = 0;

    mutable std::mutex m_mutex;
    std::condition_variable m_changed;
    std::map<Id, std::optional<Result<Bytes>>> m_awaited;
    std::map<Id, std::shared_ptr<Mailbox>> m_mailboxes;
    std::optional<Error> m_loss;
    bool m_isOverdue = false; ///< A cancelled caller gave up, and no answer has come since.
    std::thread m_thread;
};

/// A node, a stream or a file on the board. It is closed there when this is destroyed.
class RemoteThing {
public:
    explicit RemoteThing(std::shared_ptr<Link> link);
    RemoteThing(const RemoteThing&) = delete;
    RemoteThing& operator=(const RemoteThing&) = delete;
    ~RemoteThing();

    [[nodiscard]] const std::shared_ptr<Link>& link() const { return m_link; }
    [[nodiscard]] Id id() const { return m_id; }

    /// The request that opens it.
    template <class Answer, class Question>
    Result<Answer> open(Kind kind, const Question& question) {
        return m_link->ask<Answer>(kind, question, m_id);
    }

    void tell(Kind kind, ByteSpan body = {}) { m_link->tell(kind, m_id, body); }
    /// As Mailbox::take().
    Mailbox::News take(const Wake* wake, int timeoutMs);

private:
    std::shared_ptr<Link> m_link;
    Id m_id;
    std::shared_ptr<Mailbox> m_mailbox;
};

} // namespace framescope::remote
