#pragma once

#include "tests/support/programs.hpp"

// For suites that run under with-board or with-sshd.

namespace framescope::test {

/// Runs a shell command on the board, which must succeed, and returns what it prints.
QByteArray onBoard(const QString& command);

/// The link to the host board-slow. It is sound and fast again when this is destroyed.
class SlowLink {
public:
    explicit SlowLink(qint64 bytesPerSecond);
    SlowLink(const SlowLink&) = delete;
    SlowLink& operator=(const SlowLink&) = delete;
    ~SlowLink();

    enum class Fault : std::uint8_t { None, Cut, Frozen };
    void setFault(Fault fault) const;

private:
    QString m_folder = qEnvironmentVariable("BOARD_LINK");
};

} // namespace framescope::test
