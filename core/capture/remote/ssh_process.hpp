#pragma once

#include "core/base/descriptor.hpp"
#include "core/capture/remote/carrier.hpp"
#include "core/input/remote_address.hpp"

#include <sys/types.h>

#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace framescope::remote {

/// The arguments of the user's own ssh that run `command` on that machine.
std::vector<std::string> sshCommand(const RemoteAddress& address, const std::string& command);

/// A child process whose standard input and output are one socket.
class SshProcess final : public Carrier {
public:
    /// The first word is looked for in PATH.
    static Result<std::unique_ptr<SshProcess>> start(const std::vector<std::string>& command);
    ~SshProcess() override { end(); }

    [[nodiscard]] int socket() const override { return m_socket.get(); }
    std::string hangUp() override;

    /// What it has written to standard error so far, such as a banner, is no reason for a later failure.
    void noteLoggedIn();

private:
    SshProcess(pid_t process, Descriptor socket, Descriptor errors);
    void collectErrors(const std::stop_token& stop);
    bool readErrors();
    void end();

    std::optional<pid_t> m_process;
    Descriptor m_socket;
    Descriptor m_errors;
    std::mutex m_mutex;
    std::string m_lastWords;
    bool m_echoesErrors; ///< A banner may tell the user how to log in.
    std::jthread m_collector;
};

} // namespace framescope::remote
