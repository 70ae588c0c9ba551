#include "core/capture/drivers.hpp"

#include <map>

namespace framescope {

DriverHabits habitsOf(std::string_view driver) {
    static const std::map<std::string_view, DriverHabits> habits = {
        {"imx-media", {.feedsOneSink = true}},
        {"intel-ipu6", {.waitsForAllRoutes = true}},
        {"ipu3-cio2", {.rawPrefix = "IPU3_"}},
        {"omap3isp", {.shiftsLanes = true, .feedsOneSink = true}},
        {"qcom-camss", {.feedsOneSink = true, .rawSuffix = "P"}},
        {"rcar_vin", {.feedsOneSink = true}},
        {"rkcif", {.checksNoLinks = true, .packsFromLowestBit = true}},
        {"rkisp1", {.scalesNoBayer = true}},
        {"rp1-cfe", {.waitsForAllNodes = true, .rawSuffix = "P", .entityThatNeedsParameters = "pisp-fe"}},
        {"tegra-video", {.numbersOnlyDeliveredFrames = true, .startsFromModeTable = true}},
        {"unicam", {.rawSuffix = "P"}},
        {"v4l2 loopback", {.isLoopback = true}},
        {"vimc", {.streamsOneNodeAtATime = true, .comparesColour = true}},
    };
    // Rockchip's own ISP driver numbers its instances, as in rkisp0-vir1. The mainline one is rkisp1.
    if (driver.starts_with("rkisp") && driver != "rkisp1") {
        return {.checksNoLinks = true};
    }
    const auto found = habits.find(driver);
    return found != habits.end() ? found->second : DriverHabits{};
}

} // namespace framescope
