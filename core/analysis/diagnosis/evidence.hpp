#pragma once

#include "core/analysis/diagnose.hpp"
#include "core/analysis/diagnosis/neighbours.hpp"
#include "core/analysis/measures/periodicity.hpp"

#include <optional>
#include <vector>

namespace framescope::diagnosis {

/// A band of the first plane's rows, from one share of its height to another.
struct RowBand {
    double from = 0;
    double to = 1;
};

/// What keeps the rules from judging its samples, such as "tiles", or nothing.
std::string_view whatIsBeyondTheRules(const FrameView& view);

/// What the rules share, measured once on a bounded sample of the frame.
class Evidence {
public:
    explicit Evidence(const DiagnosisInput& input);

    /// As it was stated. The format with its corrections applied is `view.format()`.
    [[nodiscard]] const Layout& layout() const { return view.reading().layout; }
    [[nodiscard]] int depth() const { return view.format().toneDepth(); }

    /// The same frame under another layout. Empty if that is impossible.
    [[nodiscard]] std::optional<FrameView> viewUnder(const Layout& other) const;
    /// What the frame's first plane costs to code under another layout, in bits a byte.
    [[nodiscard]] std::optional<double> costUnder(const Layout& other, RowBand band = {}) const;
    /// How far the frame is from colour bars under a layout, in screen levels. Empty if it does not show them.
    [[nodiscard]] std::optional<double> barsErrorUnder(const Layout& other) const;

    /// The corrections to try another format with: none, and then those in force that do not depend on the format.
    [[nodiscard]] std::vector<Corrections> correctionsToTry() const;
    /// The frame's bytes as they lie along the rows, which for a format of single bytes is after any swap of pairs.
    [[nodiscard]] ByteSpan bytesInOrder() const;
    /// The bytes of a file from its first frame on. Not positive if the source is no such file.
    [[nodiscard]] std::int64_t bytesOfFrames() const { return fileLength.value_or(0) - layout().offset; }
    /// How many of the sampled values lie in [from, to).
    [[nodiscard]] int countIn(int from, int to) const;

    /// Whether coding cost can tell formats apart. Bars and plain patterns cost next to nothing in many.
    [[nodiscard]] bool costTellsFormats() const { return !showsBars && !isPlainPattern; }
    /// Whether the values can show what single data lines of a parallel bus did. Samples of 8 bits or more cross a bus
    /// whole. Shallower ones are packed first and cross it as bytes, which can be judged only for RGB555 and RGB565.
    [[nodiscard]] bool showsDataLines() const;
    /// The fixes of the cause, if that is a fault.
    [[nodiscard]] std::vector<Fix> fixesOfCause() const;

    FrameView view;
    std::optional<std::int64_t> fileLength;
    std::vector<std::size_t> sequence;
    /// What a rule of the first stage has found.
    std::optional<Finding> cause;

    /// The coding cost under the present reading, in bits a byte. Empty if the frame is too small.
    std::optional<double> cost;
    Periodicity periodicity;
    bool isExamined; ///< If not, nothing below is measured.
    std::vector<Neighbours> neighbours;
    int distinctValues = 0;
    /// How many low bits only repeat others or stay constant, as in data scaled up from fewer bits.
    int fillerBits = 0;
    /// Colour bars in their right colours.
    bool showsBars = false;
    /// Drawn in a few colours, with rows that repeat.
    bool isPlainPattern = false;
    /// The values rise or fall for long runs with no noise, which only the right reading of a test pattern gives.
    bool isCleanRamp = false;
    /// The values are many and irregular, as a sensor's are and no test pattern's.
    bool isFromSensor = false;
    /// It is from a sensor, and neighbours resemble each other more than distant samples do, as they never do in noise.
    bool isPhotographic = false;

private:
    void classifyContent();

    Bytes m_swappedBytes;      ///< The frame with its pairs exchanged. Empty unless the reading swaps bytes.
    std::vector<int> m_counts; ///< The histogram of the left neighbours.
};

} // namespace framescope::diagnosis
