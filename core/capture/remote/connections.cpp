#include "core/capture/remote/connections.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"
#include "core/capture/remote/bootstrap.hpp"
#include "core/capture/remote/helper_files.hpp"
#include "core/capture/remote/remote_file.hpp"
#include "core/capture/remote/remote_machine.hpp"

namespace framescope {
namespace {

using remote::Link;

Result<std::shared_ptr<Link>> connectOverSsh(const RemoteAddress& address) {
    // Whatever the login shell is, it can start this.
    FS_TRY(ssh, remote::SshProcess::start(remote::sshCommand(address, "sh")));
    if (const Status started = remote::startHelper(*ssh, remote::installedHelperFolder()); !started) {
        const Error& error = started.error();
        const std::string words = ssh->hangUp();
        const bool sshKnowsWhy = error.code == ErrorCode::Disconnected && !words.empty();
        return fail(error.code, "{} cannot be used. {}{}", inQuotes(address.machineUrl()), error.message,
                    sshKnowsWhy ? " ssh said: " + words : "");
    }
    return Link::open(std::move(ssh), address.machineUrl());
}

class Connections {
public:
    Result<std::shared_ptr<Link>> linkTo(const RemoteAddress& address) {
        constexpr std::chrono::milliseconds cancellationCheckInterval{50};
        Connection& connection = connectionTo(address);
        // Another thread may be connecting, and the user is to be asked only once.
        std::unique_lock lock(connection.mutex, std::defer_lock);
        while (!lock.try_lock_for(cancellationCheckInterval)) {
            if (currentStopToken().stop_requested()) {
                return fail(ErrorCode::Cancelled, "Cancelled.");
            }
        }
        if (!connection.link || !connection.link->check()) {
            FS_TRY(link, connectOverSsh(address));
            connection.link = link;
        }
        return connection.link;
    }

private:
    struct Connection {
        std::timed_mutex mutex;
        std::shared_ptr<Link> link;
    };

    Connection& connectionTo(const RemoteAddress& address) {
        const std::scoped_lock lock(m_mutex);
        return m_byMachine[address.machineUrl()];
    }

    std::mutex m_mutex;
    std::map<std::string, Connection> m_byMachine;
};

Connections& allConnections() {
    static Connections connections;
    return connections;
}

} // namespace

Result<MachinePtr> machineOf(const std::string& source) {
    if (!isRemote(source)) {
        return thisMachine();
    }
    FS_TRY(address, parseRemoteAddress(source));
    FS_TRY(link, allConnections().linkTo(address));
    return remote::machineBehind(link, address);
}

Result<File> openFileAnywhere(const std::string& source) {
    if (!isRemote(source)) {
        return File::open(source);
    }
    FS_TRY(address, parseRemoteAddress(source));
    FS_TRY(link, allConnections().linkTo(address));
    return remote::openRemoteFile(link, address.path, source);
}

} // namespace framescope
