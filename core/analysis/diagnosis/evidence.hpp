#pragma once

#include "core/analysis/diagnose.hpp"
#include "core/analysis/guessing/coding_cost.hpp"
#include "core/analysis/guessing/periodicity.hpp"

#include <functional>

namespace framescope::diagnosis {

/// Two samples of one component that lie side by side.
struct Neighbours {
    std::uint16_t left = 0;
    std::uint16_t right = 0;
    std::uint16_t distant = 0; ///< One from a third of a row away.
};

/// Neighbours from rows all over the frame, at the same places under any corrections.
std::vector<Neighbours> neighboursIn(const FrameView& view, std::optional<Component> only = std::nullopt);

/// What the rules share, measured once on a bounded sample of the frame.
class Evidence {
public:
    explicit Evidence(const Patient& subject);

    [[nodiscard]] const Layout& layout() const { return view.reading().layout; }
    [[nodiscard]] int depth() const { return view.format().toneDepth(); }

    /// The present reading with one change.
    [[nodiscard]] Fix fix(std::string label, const std::function<void(Layout&)>& change) const;
    [[nodiscard]] std::optional<FrameView> viewUnder(const Fix& other) const;

    /// What the frame's first plane costs to code under another layout, or a share of its rows does.
    [[nodiscard]] std::optional<double> costUnder(const Layout& other, double fromShare = 0, double toShare = 1) const;

    /// The corrections to try another format with: none, and then those in force that the bus or the sensor causes.
    [[nodiscard]] std::vector<Corrections> correctionsToTry() const;
    /// The frame's bytes as they lie along the rows, which for a format of single bytes is after any swap of pairs.
    [[nodiscard]] ByteSpan bytesInOrder() const;

    /// How many of the sampled values lie in [from, to).
    [[nodiscard]] int countIn(int from, int to) const;
    /// RGB samples of under 8 bits that fill 16-bit words, which then cross a bus as two bytes.
    [[nodiscard]] bool crossesBusAsBytes() const;

    const Patient* patient;
    FrameView view;
    Bytes swappedBytes; ///< The frame with its pairs exchanged. Empty unless the reading swaps bytes.
    std::optional<double> cost;
    Periodicity periodicity;
    std::vector<Neighbours> neighbours;
    std::vector<int> counts; ///< Of the left neighbours' values.
    int distinctValues = 0;
    /// How many low bits only repeat others or stay constant, as in data scaled up from fewer bits.
    int fillerBits = 0;
    /// Drawn in a few colours, so that it costs next to nothing under many readings.
    bool isPlainPattern = false;
    /// The values rise or fall for long runs with no noise, which only the right reading of a test pattern gives.
    bool isCleanRamp = false;
    /// The values are many and irregular, as a sensor's are and no test pattern's.
    bool isFromSensor = false;
    /// Besides, neighbours resemble each other more than distant samples do, as in no noise.
    bool isPhotographic = false;
};

} // namespace framescope::diagnosis
