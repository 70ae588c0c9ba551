#include "core/analysis/diagnose.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/scene.hpp"

namespace framescope::test {

/// Diagnosis of what a failing driver leaves: frames with few bytes or none.
class MissingBytesTest : public QObject {
    Q_OBJECT

private slots:
    void aFrameWithoutBytesIsOnlyShort_data() { addFormatRows(); }

    void aFrameWithoutBytesIsOnlyShort() {
        QFETCH(const QString, name);
        for (const bool swapsBytes : {false, true}) {
            Layout layout = tightLayout(formatNamed(name.toStdString()), {65, 50});
            layout.corrections.swapBytes = swapsBytes;
            for (const Frame& frame : {Frame(), frameOf(QByteArray(1, '\0'))}) {
                std::vector<Finding> findings =
                    diagnose({must(FrameView::open(frame, {layout})), frame.size(), {0, 0, 0}});
                std::erase_if(findings, [](const Finding& finding) { return finding.kind == "not-examined"; });
                QCOMPARE(findings.size(), 1U);
                QCOMPARE(text(findings[0].kind), "short-frame");
            }
        }
    }

    void emptyNeighboursAreNoRepeats() {
        const FrameView view = viewOf(scene::luma(10), "Y10", {scene::width, scene::height});
        const std::size_t own = digestOf(view.frame());
        const std::size_t empty = digestOf(Frame());
        QCOMPARE(diagnose({view, std::nullopt, {own, empty, empty, empty}}).size(), 0U);
        QCOMPARE(diagnose({view, std::nullopt, {own, empty, own, empty, own}}).size(), 0U);
        const std::vector<Finding> findings = diagnose({view, std::nullopt, {own, own, own, empty, empty}});
        QCOMPARE(findings.size(), 1U);
        QVERIFY(mentions(text(findings[0].message), {"2 of 3 frames"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(MissingBytesTest)
#include "missing_bytes_test.moc"
