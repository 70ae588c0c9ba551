#include "core/capture/drivers.hpp"

#include <map>

namespace framescope {

DriverHabits habitsOf(std::string_view driver) {
    static const std::map<std::string_view, DriverHabits> habits = {
        {"v4l2 loopback", {.isLoopback = true}},
        {"rp1-cfe", {.waitsForAllNodes = true, .entityThatNeedsParameters = "pisp-fe"}},
        {"intel-ipu6", {.waitsForAllRoutes = true}},
        {"omap3isp", {.shiftsLanes = true}},
        {"rkcif", {.checksNoLinks = true, .packsFromLowestBit = true}},
        {"vimc", {.streamsOneNodeAtATime = true, .comparesColour = true}},
        {"tegra-video", {.numbersOnlyDeliveredFrames = true, .startsFromModeTable = true}},
    };
    // Rockchip's own ISP driver numbers its instances, as in rkisp0-vir1. The mainline one is rkisp1.
    if (driver.starts_with("rkisp") && driver != "rkisp1") {
        return {.checksNoLinks = true};
    }
    const auto found = habits.find(driver);
    return found != habits.end() ? found->second : DriverHabits{};
}

} // namespace framescope
