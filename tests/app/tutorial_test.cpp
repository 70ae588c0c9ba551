#include "tests/support/files.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/suite.hpp"

#include <QFileInfo>

namespace framescope::test {

/// Runs the commands of docs/tutorial.md, which must print the lines shown under them.
class TutorialTest : public QObject {
    Q_OBJECT

private slots:
    void itsCommandsPrintWhatItShows() {
        const Scratch folder;
        const QString script = R"(cd "$1" && PATH=$2:$PATH XDG_CONFIG_HOME=$1 && export XDG_CONFIG_HOME && eval "$3")";
        const QStringList blocks = QString(readFile(projectPath("docs/tutorial.md"))).split("```console\n").sliced(1);
        QVERIFY(!blocks.isEmpty());
        QString printed;
        for (const QString& block : blocks) {
            for (const QString& line : block.section("```", 0, 0).split('\n', Qt::SkipEmptyParts)) {
                if (!line.startsWith("$ ")) {
                    // Three dots stand for what the page leaves out.
                    QVERIFY(mentions(printed, line.split("...")));
                    continue;
                }
                const Outcome outcome = run(
                    "bash", {"-c", script, "bash", folder.path(""), QFileInfo(programPath()).path(), line.sliced(2)});
                printed = outcome.output;
                const int expectedStatus = printed.contains("fault (") ? 1 : 0;
                QVERIFY2(outcome.status == expectedStatus, qPrintable(line + ": " + outcome.errors));
            }
        }
        QVERIFY(readFile(folder.path("frame.png")).startsWith("\x89PNG"));
    }
};

} // namespace framescope::test

REGISTER_SUITE(TutorialTest)
#include "tutorial_test.moc"
