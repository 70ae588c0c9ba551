#include "core/capture/remote/bootstrap.hpp"
#include "core/capture/remote/helper_files.hpp"
#include "tests/support/files.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/suite.hpp"

#include <QCryptographicHash>

#include <sys/stat.h>
#include <unistd.h>

namespace framescope::test {

/// From a URL to a running helper, with a local shell in the place of ssh.
class RemoteLoginTest : public QObject {
    Q_OBJECT

    /// A board's folders, and a stand-in for the helper that says where it runs.
    struct Stage {
        Stage() { offerHelper("first"); }

        /// It spans several blocks of the upload, and holds every byte.
        void offerHelper(const QByteArray& word) const {
            QByteArray helper = "#!/bin/sh\necho " + word + " \"$PWD\"\nexit\n";
            for (int index = 0; index < 200'000; ++index) {
                helper += static_cast<char>(index * 7);
            }
            for (const QString architecture : {"x86_64", "aarch64", "arm"}) {
                const QString name = "framescope-helper-" + architecture;
                scratch.write(name, helper);
                scratch.write(name + ".sha256", QCryptographicHash::hash(helper, QCryptographicHash::Sha256).toHex());
            }
        }

        [[nodiscard]] QString place(const QString& base) const {
            QDir().mkpath(scratch.path(base));
            return scratch.path(QString("%1/.framescope-%2").arg(base).arg(::getuid()));
        }

        /// Returns what the helper says, or the error. The profile runs first.
        [[nodiscard]] QString logIn(const std::string& profile = ":", const std::string& shell = "sh") const {
            const auto folder = [&](const QString& base) { return QFileInfo(place(base)).path().toStdString(); };
            const auto process =
                must(remote::SshProcess::start({"env", "XDG_RUNTIME_DIR=" + folder("run"), "TMPDIR=" + folder("tmp"),
                                                "sh", "-c", profile + "; exec " + shell}));
            if (const Status started = remote::startHelper(*process, scratch.path("").toStdString()); !started) {
                return errorOf(started);
            }
            QFile output;
            output.open(process->socket(), QIODevice::ReadOnly);
            return output.readAll().trimmed();
        }

        Scratch scratch;
    };

    static ino_t inodeOf(const QString& path) {
        struct stat status{};
        ::stat(qPrintable(path), &status);
        return status.st_ino;
    }

private slots:
    void aUrlIsTakenApart_data() {
        QTest::addColumn<QString>("parts");
        QTest::newRow("ssh://pi/dev/video0") << "|pi|0|/dev/video0";
        QTest::newRow("ssh://root@10.0.0.2:2222/tmp/a b.raw") << "root|10.0.0.2|2222|/tmp/a b.raw";
        QTest::newRow("ssh://me@corp@[fe80::1%eth0]:22/x") << "me@corp|fe80::1%eth0|22|/x";
        QTest::newRow("ssh://pi:/tmp/a%20b%zz") << "|pi|0|/tmp/a b%zz";
        QTest::newRow("ssh://pi/~/dump.raw") << "|pi|0|~/dump.raw";
        QTest::newRow("ssh://pi/") << "|pi|0|";
    }
    void aUrlIsTakenApart() {
        QFETCH(const QString, parts);
        const RemoteAddress address = must(parseRemoteAddress(QTest::currentDataTag()));
        QCOMPARE(text(fmt::format("{}|{}|{}|{}", address.user, address.host, address.port.value_or(0), address.path)),
                 parts);
        QVERIFY(must(parseRemoteAddress(address.urlOf(address.path))) == address);
    }

    void noHostOrUserCanPassForAnOptionOrCode() {
        for (const char* url :
             {"ssh://-oProxyCommand=x/a", "ssh://-l@pi/a", "ssh://pi;id/a", "ssh://$(id)/a", "ssh://`id`@pi/a",
              "ssh://a b/c", "ssh://[-o]/a", "ssh://[::1;id]/a", "ssh:///a", "ssh://pi:0/a", "ssh://pi:65536/a",
              "ssh://pi:-1/a", "ssh://me:secret@pi/a", "ssh://pi/a%00b", "ssh://pi\n/a"}) {
            QVERIFY2(mentions(errorOf(parseRemoteAddress(url)), {"cannot be used"}), url);
        }
        const RemoteAddress address = must(parseRemoteAddress("ssh://me@pi:23/$(reboot)"));
        const QString command = text(joined(remote::sshCommand(address, "sh"), " "));
        QVERIFY2(command.endsWith(" -l me -p 23 -- pi sh"), qPrintable(command));
    }

    void theHelperIsSentOnceAndReplacedWhenItDiffers_data() {
        QTest::addColumn<QString>("shell");
        for (const char* shell : {"dash", "bash", "busybox sh"}) {
            QTest::newRow(shell) << shell;
        }
    }
    void theHelperIsSentOnceAndReplacedWhenItDiffers() {
        QFETCH(const QString, shell);
        if (!hasProgram(shell.section(' ', 0, 0))) {
            QSKIP("This shell is not installed");
        }
        const Stage stage;
        const QString place = stage.place("run");
        const QString helper = place + "/framescope-helper";
        QCOMPARE(stage.logIn(":", shell.toStdString()), "first " + place);
        QCOMPARE(readFile(helper), readFile(stage.scratch.path("framescope-helper-arm")));
        const ino_t sent = inodeOf(helper);
        QCOMPARE(stage.logIn(":", shell.toStdString()), "first " + place);
        QCOMPARE(inodeOf(helper), sent);

        stage.offerHelper("second");
        QCOMPARE(stage.logIn(":", shell.toStdString()), "second " + place);
        QCOMPARE(QDir(place).entryList(QDir::Files), QStringList{"framescope-helper"});
    }

    void aNoisyProfileDoesNoHarm() {
        const Stage stage;
        QCOMPARE(stage.logIn(R"(printf 'Welcome\n\377\000framescope-0 start\nno newline'; echo warning >&2)"),
                 "first " + stage.place("run"));
    }

    void aPlaceThatOthersCanWriteToIsPassedOver() {
        const Stage open;
        QVERIFY(QDir().mkdir(open.place("run")) && ::chmod(qPrintable(open.place("run")), 0777) == 0);
        QCOMPARE(open.logIn(), "first " + open.place("tmp"));

        const Stage linked;
        QVERIFY(QFile::link(linked.scratch.path(""), linked.place("run")));
        QCOMPARE(linked.logIn(), "first " + linked.place("tmp"));
    }

    void aFailedLoginSaysWhy() {
        const Stage stage;
        QVERIFY(mentions(stage.logIn("echo This account is not available.; exit"), {"closed after", "not available"}));
        QVERIFY(mentions(errorOf(remote::SshProcess::start({"no-such-ssh"})), {"openssh-client"}));
        QVERIFY(mentions(errorOf(remote::loadHelper("/none", "riscv64")), {"riscv64", "only for x86-64"}));
        QVERIFY(mentions(errorOf(remote::loadHelper("/none", "armv7l")), {"no helper for arm", "./run helpers"}));
    }

    void aHelperThatArrivesDamagedIsNotRun() {
        const Stage stage;
        for (const QString architecture : {"x86_64", "aarch64", "arm"}) {
            stage.scratch.write("framescope-helper-" + architecture + ".sha256", QByteArray(64, '0'));
        }
        QVERIFY(mentions(stage.logIn(), {"did not arrive whole"}));
        QVERIFY(!QFile::exists(stage.place("run") + "/framescope-helper"));
    }
};

} // namespace framescope::test

REGISTER_SUITE(RemoteLoginTest)
#include "remote_login_test.moc"
