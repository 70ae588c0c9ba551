#include "tests/device/ssh_rig.hpp"

#include "tests/support/files.hpp"
#include "tests/support/suite.hpp"

#include <QFile>

namespace framescope::test {

QByteArray onBoard(const QString& command) {
    const Outcome outcome = run("ssh", {"board", command});
    if (outcome.status != 0) {
        throw TestFailure(QString("%1 failed on the board: %2").arg(command, outcome.errors).toStdString());
    }
    return outcome.output;
}

SlowLink::SlowLink(qint64 bytesPerSecond) {
    if (m_folder.isEmpty()) {
        throw TestFailure("this suite runs under with-board or with-sshd");
    }
    writeFile(m_folder + "/rate", QByteArray::number(bytesPerSecond));
}

SlowLink::~SlowLink() {
    for (const char* name : {"/rate", "/cut", "/frozen"}) {
        QFile::remove(m_folder + name);
    }
}

void SlowLink::setFault(Fault fault) const {
    QFile::remove(m_folder + "/cut");
    QFile::remove(m_folder + "/frozen");
    if (fault != Fault::None) {
        writeFile(m_folder + (fault == Fault::Cut ? "/cut" : "/frozen"), {});
    }
}

} // namespace framescope::test
