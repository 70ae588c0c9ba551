#include "tests/support/files.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/suite.hpp"

#include <QFileInfo>
#include <QRegularExpression>

namespace framescope::test {

/// What `cmake --install` puts in place.
class InstalledTest : public QObject {
    Q_OBJECT

    Scratch m_prefix;

    static QByteArray exampleIn(const QString& language) {
        return QString(readFile(projectPath("docs/library.md")))
            .section("```" + language + '\n', 1)
            .section("```", 0, 0)
            .toUtf8();
    }

    [[nodiscard]] QString completions(const QString& line) const {
        const QString script =
            "PATH=$1/bin:$PATH; source $1/share/bash-completion/completions/framescope; shift; COMP_WORDS=(\"$@\"); "
            "COMP_CWORD=$(($# - 1)); _framescope framescope \"${@: -1}\" \"${@: -2:1}\"; echo ${COMPREPLY[*]}";
        return run("bash", QStringList{"-c", script, "bash", m_prefix.path("")} + line.split(' ')).output.trimmed();
    }

private slots:
    void initTestCase() {
        const Outcome installed =
            run("cmake", {"--install", QFileInfo(programPath()).path() + "/..", "--prefix", m_prefix.path("")});
        QVERIFY2(installed.status == 0, qPrintable(installed.errors));
    }

    void theLibrarysExampleBuildsAndRuns() {
        const Scratch project;
        project.write("CMakeLists.txt", exampleIn("cmake"));
        project.write("main.cpp", exampleIn("cpp"));
        for (const QStringList& step : {QStringList{"-GNinja", "-S", project.path(""), "-B", project.path("build"),
                                                    "-DCMAKE_PREFIX_PATH=" + m_prefix.path("")},
                                        QStringList{"--build", project.path("build")}}) {
            const Outcome outcome = run("cmake", step);
            QVERIFY2(outcome.status == 0, outcome.output + outcome.errors.toUtf8());
        }
        const Outcome outcome =
            run(project.path("build/example"), {project.write("a_4x1_Y10P.raw", QByteArray::fromHex("9899999a33"))});
        QCOMPARE(outcome.output, "Y10P 4x1\nY = 611, with its lowest bit in byte 4\n");
    }

    void theManPageHasEverySubcommandAndReadingOption() {
        const QString page =
            QString(run("gzip", {"-dc", m_prefix.path("share/man/man1/framescope.1.gz")}).output).remove('\\');
        const QString help = runFramescope({"--help"}).output;
        const QRegularExpression named("--[a-z-]+|(?<=\\n  )[a-z]+(?=  )");
        QStringList words;
        for (const QRegularExpressionMatch& match : named.globalMatch(help)) {
            words << match.captured();
        }
        QVERIFY(words.contains("diagnose") && words.contains("--stride"));
        QVERIFY(mentions(page, words));
    }

    void bashCompletesOptionsAndFormats() {
        QCOMPARE(completions("framescope diag"), "diagnose");
        QCOMPARE(completions("framescope probe x --swap-b"), "--swap-bytes --swap-bits");
        QCOMPARE(completions("framescope x -f y10b"), "Y10BPACK");
        QCOMPARE(completions("framescope convert a b --to NV2"), "NV21 NV24 NV20 NV21M");
        QCOMPARE(completions("framescope compare a b --b-range "), "limited full");
    }
};

} // namespace framescope::test

REGISTER_SUITE(InstalledTest)
#include "installed_test.moc"
