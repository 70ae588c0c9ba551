#include "core/capture/remote/link.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"

#include <sys/socket.h>

namespace framescope::remote {
namespace {

/// How long a helper gets to end, and a cancelled caller still waits for an answer, which may undo a change.
constexpr std::chrono::seconds grace{1};
constexpr std::chrono::milliseconds cancellationCheckInterval{50};

} // namespace

Link::Link(std::unique_ptr<Carrier> carrier, std::string machineName)
    : m_carrier(std::move(carrier)), m_machineName(std::move(machineName)),
      m_channel(m_carrier->socket(), m_carrier->socket(), programPatience) {}

Result<std::shared_ptr<Link>> Link::open(std::unique_ptr<Carrier> carrier, std::string machineName) {
    std::shared_ptr<Link> link(new Link(std::move(carrier), std::move(machineName)));
    const std::stop_callback onStop(currentStopToken(), [&] { link->m_channel.interrupt(); });
    if (const Status greeted = link->receiveHello(); !greeted) {
        const std::string words = link->m_carrier->hangUp();
        return fail(ErrorCode::Io, "The helper on {} did not start. The connection failed: {}.{}",
                    inQuotes(link->m_machineName), greeted.error().message, words.empty() ? "" : " It said: " + words);
    }
    link->m_thread = std::thread([receiver = link.get()] { receiver->receiveAll(); });
    return {link};
}

Link::~Link() {
    if (!m_thread.joinable()) {
        return;
    }
    ::shutdown(m_carrier->socket(), SHUT_WR);
    {
        std::unique_lock lock(m_mutex);
        m_changed.wait_for(lock, grace, [&] { return m_loss.has_value(); });
    }
    m_channel.interrupt();
    ::shutdown(m_carrier->socket(), SHUT_RD);
    m_thread.join();
}

Status Link::receiveHello() {
    constexpr std::size_t longestSystem = 200;
    FS_TRY(header, m_channel.receiveHeader());
    FS_TRY(body, m_channel.receiveBody(header));
    std::uint32_t version = 0;
    if (header.kind == Kind::Hello && FieldReader(body).read(version) && version != protocolVersion) {
        return fail(ErrorCode::Unsupported, "the helper speaks version {} of the protocol, and this program version {}",
                    version, protocolVersion);
    }
    const std::optional<Hello> hello = decoded<Hello>(body);
    if (header.kind != Kind::Hello || !hello) {
        return breach("it did not say hello");
    }
    m_system = printable(hello->system.substr(0, longestSystem));
    return {};
}

Status Link::check() const {
    const std::scoped_lock lock(m_mutex);
    return m_loss ? fail(*m_loss) : Status();
}

Error Link::abandon(std::string_view what) {
    lose(breach(what).value());
    return check().error();
}

void Link::lose(const Error& cause) {
    const std::scoped_lock lock(m_mutex);
    if (m_loss) {
        return;
    }
    m_channel.interrupt();
    const std::string words = m_carrier->hangUp();
    m_loss = {ErrorCode::Disconnected,
              fmt::format("The connection to {} was lost: {}.{} Check the machine and the network, then start again.",
                          inQuotes(m_machineName), cause.message, words.empty() ? "" : " ssh said: " + words)};
    for (const auto& [id, mailbox] : m_mailboxes) {
        mailbox->end();
    }
    m_changed.notify_all();
}

void Link::tell(Kind kind, Id id, ByteSpan body) {
    // If the other side has closed, what it sent before is still to be read, and the link's thread then sees the end.
    const Status sent = check() ? m_channel.send(kind, id, body) : Status();
    if (!sent && sent.error().code != ErrorCode::Disconnected) {
        lose(sent.error());
    }
}

Result<Bytes> Link::call(Kind kind, Id id, ByteSpan body) {
    using Clock = std::chrono::steady_clock;
    std::unique_lock lock(m_mutex);
    const auto awaited = m_awaited.try_emplace(id).first;
    lock.unlock();
    tell(kind, id, body);
    lock.lock();
    const auto start = Clock::now();
    while (!awaited->second && !m_loss) {
        if (currentStopToken().stop_requested() && (m_isOverdue || Clock::now() - start >= grace)) {
            m_isOverdue = true;
            break;
        }
        m_changed.wait_for(lock, cancellationCheckInterval);
    }
    std::optional<Result<Bytes>> answer = std::move(awaited->second);
    m_awaited.erase(awaited);
    return answer ? std::move(*answer) : fail(m_loss.value_or(Error{ErrorCode::Cancelled, "Cancelled."}));
}

std::shared_ptr<Mailbox> Link::openMailbox(Id id) {
    auto mailbox = std::make_shared<Mailbox>();
    const std::scoped_lock lock(m_mutex);
    if (m_loss) {
        mailbox->end();
    }
    m_mailboxes[id] = mailbox;
    return mailbox;
}

void Link::closeMailbox(Id id) {
    const std::scoped_lock lock(m_mutex);
    m_mailboxes.erase(id);
}

/// Null for a thing that has been closed, for which messages may still be on their way.
std::shared_ptr<Mailbox> Link::mailboxOf(Id id) const {
    const std::scoped_lock lock(m_mutex);
    const auto found = m_mailboxes.find(id);
    return found != m_mailboxes.end() ? found->second : nullptr;
}

void Link::receiveAll() {
    Status status;
    try {
        while (status && check()) {
            status = receiveMessage();
        }
    } catch (const std::bad_alloc&) {
        status = fail(ErrorCode::Io, "there is no memory here for what it sends");
    }
    if (!status) {
        lose(status.error());
    }
}

Status Link::receiveMessage() {
    FS_TRY(header, m_channel.receiveHeader());
    if (header.kind == Kind::Piece) {
        return receivePiece(header);
    }
    FS_TRY(body, m_channel.receiveBody(header));
    const std::shared_ptr<Mailbox> mailbox = mailboxOf(header.id);
    switch (header.kind) {
    case Kind::Answer:
    case Kind::Refusal: return receiveAnswer(header, std::move(body));
    case Kind::Heartbeat: tell(Kind::Heartbeat, 0); return {};
    case Kind::Ready:
        if (mailbox) {
            mailbox->noteReady(decoded<short>(body).value_or(0));
        }
        return {};
    case Kind::Begin: {
        std::optional<ParcelStart> start = decoded<ParcelStart>(body);
        if (!start) {
            return breach("a frame's start is malformed");
        }
        tell(Kind::Received, header.id);
        return mailbox ? mailbox->begin(std::move(*start)) : Status();
    }
    default: return breach("a message is unknown");
    }
}

Status Link::receivePiece(const Header& header) {
    if (const std::shared_ptr<Mailbox> mailbox = mailboxOf(header.id)) {
        FS_TRY(room, mailbox->roomFor(header.length));
        FS_CHECK(m_channel.receiveBodyInto(room));
        mailbox->notePiece(room.size());
    } else {
        FS_CHECK(m_channel.receiveBody(header));
    }
    tell(Kind::Received, header.id);
    return {};
}

Status Link::receiveAnswer(const Header& header, Bytes body) {
    constexpr std::size_t longestRefusal = 1000;
    Result<Bytes> answer = std::move(body);
    if (header.kind == Kind::Refusal) {
        const std::optional<Error> refusal = decoded<Error>(*answer);
        // Cancelled is the last code, and is not the board's to give.
        if (!refusal || refusal->code >= ErrorCode::Cancelled) {
            return breach("a refusal is malformed");
        }
        answer = fail(refusal->code, "On {}: {}", inQuotes(m_machineName),
                      printable(refusal->message.substr(0, longestRefusal)));
    }
    const std::scoped_lock lock(m_mutex);
    m_isOverdue = false;
    // Its caller may have given up.
    if (const auto awaited = m_awaited.find(header.id); awaited != m_awaited.end()) {
        awaited->second = std::move(answer);
        m_changed.notify_all();
    }
    return {};
}

RemoteThing::RemoteThing(std::shared_ptr<Link> link)
    : m_link(std::move(link)), m_id(m_link->newId()), m_mailbox(m_link->openMailbox(m_id)) {}

RemoteThing::~RemoteThing() {
    m_link->closeMailbox(m_id);
    tell(Kind::Close);
}

Mailbox::News RemoteThing::take(const Wake* wake, int timeoutMs) {
    Mailbox::News news = m_mailbox->take(wake, timeoutMs);
    if (news.parcel) {
        tell(Kind::Taken, encoded(news.parcel->cost()));
    }
    return news;
}

} // namespace framescope::remote
