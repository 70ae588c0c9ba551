#include "core/capture/remote/board/backlog.hpp"
#include "core/capture/remote/board/link_window.hpp"
#include "core/capture/remote/ioctl_argument.hpp"
#include "core/capture/remote/remote_machine.hpp"
#include "tests/support/linked_board.hpp"
#include "tests/support/suite.hpp"

#include <linux/videodev2.h>

namespace framescope::test {

/// What crosses the link, how the board shares it out, and what the program does with a board that lies.
class RemoteProtocolTest : public QObject {
    Q_OBJECT

    using Kind = remote::Kind;

    /// A board whose every word the test chooses.
    struct ScriptedBoard {
        SocketPair sockets;
        remote::Channel channel{sockets.boards.get(), sockets.boards.get(), remote::programPatience};

        template <class Body>
        void say(Kind kind, remote::Id id, const Body& body) {
            must(channel.send(kind, id, remote::encoded(body)));
        }

        std::shared_ptr<remote::Link> greet() {
            say(Kind::Hello, 0, remote::Hello{.system = "Linux\x1b[2J"});
            return must(sockets.openLink());
        }
    };

    static QString lossOf(const remote::Link& link) {
        static_cast<void>(QTest::qWaitFor([&] { return !link.check(); }));
        return errorOf(link.check());
    }

    /// Frames of ten bytes go in, numbered from 0. Says which come out, each after the count skipped before it.
    static QString keptOf(const Holding& holding, std::uint8_t frames) {
        remote::Backlog backlog(holding);
        for (std::uint8_t number = 0; number < frames; ++number) {
            backlog.addFrame({.body = Bytes(10, number)});
        }
        QStringList kept;
        while (!backlog.isEmpty()) {
            const remote::Parcel parcel = backlog.take();
            kept << QString("(%1)%2").arg(parcel.skippedBefore).arg(parcel.body[0]);
        }
        return kept.join(' ');
    }

    struct Crossing {
        double shareOfRate = 0;
        double longestWaitSeconds = 0;
    };

    /// Keeps the window full for some seconds, through a bottleneck with an endless buffer.
    static Crossing simulateLink(double bytesPerSecond, double roundTripSeconds) {
        constexpr double settlingSeconds = 5;
        constexpr double totalSeconds = 10;
        const auto timeOf = [](double seconds) {
            return remote::LinkWindow::Clock::time_point(std::chrono::nanoseconds(std::llround(seconds * 1e9)));
        };
        remote::LinkWindow window;
        std::deque<double> receipts;
        double busyUntil = 0;
        Crossing crossing;
        for (double now = 0; now < totalSeconds;) {
            while (window.hasRoom()) {
                const double seconds = static_cast<double>(window.pieceBytes()) / bytesPerSecond;
                if (now > settlingSeconds) {
                    crossing.shareOfRate += seconds / (totalSeconds - settlingSeconds);
                    crossing.longestWaitSeconds = std::max(crossing.longestWaitSeconds, busyUntil - now);
                }
                busyUntil = std::max(busyUntil, now) + seconds;
                receipts.push_back(busyUntil + roundTripSeconds);
                window.sent(window.pieceBytes(), timeOf(now));
            }
            now = receipts.front();
            receipts.pop_front();
            window.received(timeOf(now));
        }
        return crossing;
    }

private slots:
    void theBoardKeepsTheFramesThatWereAskedFor() {
        QCOMPARE(keptOf(Holding::newest(), 5), "(4)4");
        QCOMPARE(keptOf(Holding::recent(25), 5), "(3)3 (0)4");
        QCOMPARE(keptOf(Holding::burst(3), 5), "(0)0 (0)1 (0)2");
        QCOMPARE(keptOf(Holding::burst(9, 25), 5), "(0)0 (0)1");
        QCOMPARE(keptOf(Holding::burst(9, 1), 5), "(0)0");
    }

    void aStreamsEndIsNeverSkippedAndCarriesTheCount() {
        remote::Backlog backlog(Holding::burst(1));
        for (int frame = 0; frame < 4; ++frame) {
            backlog.addFrame({});
        }
        backlog.add({.head = Bytes(1, 9)});
        backlog.take();
        const remote::Parcel end = backlog.take();
        QCOMPARE(end.head, Bytes(1, 9));
        QCOMPARE(end.skippedBefore, 3U);
    }

    void theLinkIsFilledButNoQueueBuildsUp_data() {
        QTest::addColumn<double>("rate");
        QTest::addColumn<double>("roundTrip");
        QTest::newRow("poor Wi-Fi") << 0.5e6 << 0.03;
        QTest::newRow("100 Mbit") << 10e6 << 0.001;
        QTest::newRow("far away") << 10e6 << 0.1;
        QTest::newRow("gigabit") << 110e6 << 0.0005;
    }
    void theLinkIsFilledButNoQueueBuildsUp() {
        QFETCH(const double, rate);
        QFETCH(const double, roundTrip);
        const Crossing crossing = simulateLink(rate, roundTrip);
        QCOMPARE_GT(crossing.shareOfRate, 0.95);
        QCOMPARE_LT(crossing.longestWaitSeconds, 0.08);
    }

    void anIoctlsPointersStayOnTheirOwnSide() {
        std::array<char, 4> name = {'a', 'b', 'c', 0};
        std::array<v4l2_ext_control, 2> controls{};
        controls[0].value64 = -5;
        controls[1].size = name.size();
        controls[1].string = name.data();
        v4l2_ext_controls batch{.count = controls.size(), .controls = controls.data()};
        const std::uint8_t number = must(remote::numberOfIoctl(VIDIOC_G_EXT_CTRLS));
        const auto here = remote::IoctlArgument::over(number, &batch);
        const auto there = must(remote::IoctlArgument::from(number, here.bytes()));

        v4l2_ext_control* copies = static_cast<v4l2_ext_controls*>(there.argument())->controls;
        QVERIFY(copies[0].value64 == -5 && copies[1].string != name.data());
        copies[1].string[1] = 'X';
        QVERIFY(here.overwrite(there.bytes()));
        QCOMPARE(name.data(), "aXc");
        QVERIFY(controls[1].string == name.data() && batch.controls == controls.data());

        const Bytes whole = here.bytes();
        QVERIFY(!remote::IoctlArgument::from(number, ByteSpan(whole).first(whole.size() - 1)));
        QVERIFY(!here.overwrite(ByteSpan(whole).subspan(1)));
    }

    void anotherVersionIsRefused() {
        ScriptedBoard board;
        board.say(Kind::Hello, 0, remote::Hello{.version = remote::protocolVersion + 1});
        QVERIFY(mentions(errorOf(board.sockets.openLink()), {"speaks version 2", "this program version 1"}));
    }

    void noiseOnTheLinkEndsIt() {
        ScriptedBoard board;
        const auto link = board.greet();
        QVERIFY(!text(link->system()).contains('\x1b'));
        must(writeAll(board.sockets.boards.get(), bytesOf("You have new mail.\n"), "link"));
        QVERIFY(mentions(lossOf(*link), {"something else has written into it"}));
    }

    void lengthsAreBounded_data() {
        QTest::addColumn<std::uint32_t>("announced");
        QTest::addColumn<QString>("complaint");
        QTest::newRow("a frame of 4 GB") << 0xFFFF'FFFFU << "a frame is too long";
        QTest::newRow("a piece past the frame's end") << 3U << "a piece does not fit";
    }
    void lengthsAreBounded() {
        QFETCH(const std::uint32_t, announced);
        QFETCH(const QString, complaint);
        ScriptedBoard board;
        const auto link = board.greet();
        const remote::RemoteThing stream(link);
        board.say(Kind::Begin, stream.id(), remote::ParcelStart{.bodyLength = announced});
        std::ignore = board.channel.send(Kind::Piece, stream.id(), Bytes(4));
        QVERIFY(mentions(lossOf(*link), {complaint}));
    }

    void aNodesNameIsNeverShellCode() {
        ScriptedBoard board;
        const auto link = board.greet();
        const std::jthread answering([&] {
            const remote::Id question = board.channel.receiveHeader().value().id;
            board.say(Kind::Answer, question, std::vector<DeviceNode>{{.path = "/dev/video0; reboot"}});
        });
        QVERIFY(remote::machineBehind(link, {.host = "board"})->nodes().empty());
        QVERIFY(mentions(errorOf(link->check()), {"list of devices is malformed"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(RemoteProtocolTest)
#include "remote_protocol_test.moc"
