#include "core/format/aliases.hpp"
#include "core/format/diagram.hpp"
#include "core/format/names.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

/// Keeps docs/formats.md what the table says. With FRAMESCOPE_UPDATE_DOCS set, it writes the page.
class ReferenceTest : public QObject {
    Q_OBJECT

    static std::string bytesOf(const Format& format) {
        constexpr int mostBytes = 12;
        std::vector<std::string> planes;
        for (int index = 0; index < format.planeCount; ++index) {
            const Plane& plane = format.planeSlots[index];
            std::vector<std::string> bytes;
            for (const DiagramByte& byte : diagramOf(format, commonPixels(std::array{&format}), ByteOrder::Memory)) {
                const int groups = format.family == Family::Bayer && plane.groupPixels == 1 ? 2 : 1;
                if (byte.plane == index && byte.offset < std::min(groups * plane.groupBytes, mostBytes)) {
                    bytes.push_back("`" + runsText(byte.roles) + "`");
                }
            }
            planes.push_back(joined(bytes, " ") + (plane.groupBytes > mostBytes ? " …" : ""));
        }
        return joined(planes, "<br>");
    }

    /// One row for a format with its big-endian form and its other Bayer orders.
    static std::string rareFormats() {
        std::string text =
            "\n## Rare formats\n\n"
            "These are found by a search or by name, and are never guessed. They are given in the "
            "[notation](notation.md). A\n"
            "name with `[_BE]` has a big-endian form too, and each `SRGGB` one exists in all four Bayer orders.\n\n"
            "| Name | Notation | Elsewhere |\n|---|---|---|\n";
        const auto isRare = [](const std::string& name) {
            return std::ranges::count(allFormats().subspan(usualFormats().size()), name, &Format::name) != 0;
        };
        for (const Format* format : formatsByFamily()) {
            const std::string name(format->name);
            const bool isOtherForm = (name.ends_with("_BE") && isRare(name.substr(0, name.size() - 3))) ||
                                     (format->family == Family::Bayer && format->filter.text() != "RGGB");
            if (!isUsual(*format) && !isOtherForm) {
                text +=
                    fmt::format("| {}{} | `{}` | {} |\n", nameWithFourcc(*format), isRare(name + "_BE") ? "[_BE]" : "",
                                format->notation, joined(aliasListOf(*format), ", "));
            }
        }
        return text;
    }

    static QByteArray page() {
        std::string text =
            "# Formats\n\n"
            "This page is generated from the table of formats; [development.md](development.md) says how.\n"
            "`framescope layout NAME` draws any of them in full. The usual formats come first, and the [rare "
            "ones](#rare-formats)\n"
            "after them. Any other layout can be [typed](notation.md).\n\n"
            "Names and fourccs are V4L2's. V4L2 lacks planar YUV of over 8 bits, so those formats have FFmpeg's names "
            "and\n"
            "DRM's fourccs. It also lacks the `_LSB` formats, which are packed from the lowest bit; their names and "
            "codes are our own.\n"
            "[comparing.md](comparing.md#names-from-other-projects) lists the names with two "
            "meanings.\n\n"
            "- **Group** is the run of bytes that repeats along a row. A row always ends with a whole group.\n"
            "- **Bytes** has a box for each byte of the group, in memory order, and a line for each plane. A box goes "
            "from\n"
            "  the byte's highest bit down: `Y1 9..2` is bits 9 to 2 of pixel 1's Y'. `0` is padding that must be "
            "zero, and\n"
            "  `x` is padding that may hold anything. Bayer formats show their first row.\n"
            "- **Elsewhere** gives the names of the same layout in other projects.\n";
        std::optional<Family> family;
        for (const Format& format : usualFormats()) {
            if (family != format.family) {
                family = format.family;
                text += fmt::format(
                    "\n## {}\n\n| Name | Fourcc | Holds | Group | Bytes | Elsewhere |\n|---|---|---|---|---|---|\n",
                    choiceFor(familyChoices, format.family).label);
            }
            const std::string caveat = caveatOf(format);
            text += fmt::format("| {} | `{}` | {}{} | {} | {} | {} |\n", format.name, fourccLabel(format.fourcc),
                                summaryOf(format), caveat.empty() ? "" : ". " + caveat, groupSummaryOf(format),
                                bytesOf(format), joined(aliasListOf(format), ", "));
        }
        return QByteArray::fromStdString(text + rareFormats());
    }

private slots:
    void theFormatReferenceIsCurrent() {
        if (qEnvironmentVariableIsSet("FRAMESCOPE_UPDATE_DOCS")) {
            writeFile(projectPath("docs/formats.md"), page());
        }
        QVERIFY2(readFile(projectPath("docs/formats.md")) == page(),
                 "Run this test again with FRAMESCOPE_UPDATE_DOCS=1.");
    }
};

} // namespace framescope::test

REGISTER_SUITE(ReferenceTest)
#include "reference_test.moc"
