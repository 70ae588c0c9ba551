#include "tests/support/files.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/release.hpp"
#include "tests/support/suite.hpp"

#include <QDir>
#include <QDirIterator>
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

    void aProgramOfTheFirstReleaseStillBuildsAndRuns_data() {
        QTest::addColumn<bool>("usesOldHeader");
        QTest::newRow("built again") << false;
        QTest::newRow("built then, and linked with today's library") << true;
    }
    void aProgramOfTheFirstReleaseStillBuildsAndRuns() {
        QFETCH(const bool, usesOldHeader);
        const Scratch project;
        QVERIFY(QDir().mkpath(project.path("framescope")));
        project.write("framescope/framescope.hpp", readFile(releasedPath("framescope.hpp.txt")));
        const QString source = project.write("main.cpp", readFile(releasedPath("library_user.cpp.txt")));
        const QString library =
            QDirIterator(m_prefix.path(""), {"libframescope.so.0"}, QDir::Files, QDirIterator::Subdirectories).next();
        const Outcome built =
            run("c++", {"-std=c++17", "-I", usesOldHeader ? project.path("") : m_prefix.path("include"), source,
                        library, "-Wl,-rpath," + QFileInfo(library).path(), "-o", project.path("user")});
        QVERIFY2(built.status == 0, qPrintable(built.errors));
        QCOMPARE(run(project.path("user"), {project.write("frame", QByteArray::fromHex("009899999a33"))}).output,
                 "Y10P 4x1 1 0 Y=612@5.2 153 ff999999 8 GREY failure");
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
