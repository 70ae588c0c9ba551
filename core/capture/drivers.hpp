// Where a driver departs from the V4L2 interface in a way that it does not announce. Each is read from its source.
#pragma once

#include <string_view>

namespace framescope {

struct DriverHabits {
    /// Its buffers are shared with the program that writes the frames, and it has none while nothing writes.
    bool isLoopback = false;
    /// The sensor starts only once every video node with an enabled link streams.
    bool waitsForAllNodes = false;
    /// A second node of a running pipeline cannot start, and trying draws a warning from the kernel.
    bool streamsOneNodeAtATime = false;
    /// A video node's colorimetry must agree with that of the pad that feeds it.
    bool comparesColour = false;
    /// Sequence numbers count the buffers that come back, so a lost frame leaves no gap.
    bool numbersOnlyDeliveredFrames = false;
    /// The sensor starts with the exposure of its mode's register table, and not with that of its controls.
    bool startsFromModeTable = false;
    /// The sensor starts only once there is a streaming node for each active route of its receiver.
    bool waitsForAllRoutes = false;
    /// Its receiver can drop the low bits of a parallel bus, so the codes at the ends of a link may differ.
    bool shiftsLanes = false;
    /// Its sub-devices ask the sensor for its format as they start, and no link is checked.
    bool checksNoLinks = false;
    /// Where it packs samples under an unpacked name, they run from the lowest bit, and not as on the CSI-2 bus.
    bool packsFromLowestBit = false;
    /// Its scaler takes any size for Bayer data, and then passes that unscaled.
    bool scalesNoBayer = false;
    /// A source pad feeds one sink at a time.
    bool feedsOneSink = false;
    /// What it writes for 10 to 14 bits, around the name of the format with 16-bit words. For where it cannot be asked.
    std::string_view rawPrefix;
    std::string_view rawSuffix;
    /// This entity passes no frame until a program sends it parameters through another node.
    std::string_view entityThatNeedsParameters;
};

/// By the driver's name, as a video node or a media device gives it.
DriverHabits habitsOf(std::string_view driver);

} // namespace framescope
