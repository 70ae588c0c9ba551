#include "tests/bench/decoding/report.hpp"

#include "core/format/table.hpp"

#include <algorithm>
#include <cmath>

namespace framescope::bench {
namespace {

struct Ratios {
    std::string_view format;
    double time = 0;
    double toFloor = 0;
    double levelsToFloor = 0;
    double toPeer = 0; ///< Zero where no peer reads the format.
    std::string peer;
};

Ratios ratiosOf(const Times& times) {
    const auto of = [&](std::string_view name) { return times.byContestant.find(name)->second; };
    const double floor = std::min(of(cachedFloor), of(streamedFloor));
    Ratios ratios{times.format->name, of(ours), of(ours) / floor, of(oursWithLevels) / floor};
    for (const auto& [name, time] : times.byContestant) {
        const bool isPeer = std::ranges::count(std::array{ours, oursWithLevels, cachedFloor, streamedFloor}, name) == 0;
        if (isPeer && of(ours) / time > ratios.toPeer) {
            ratios.toPeer = of(ours) / time;
            ratios.peer = fmt::format("{} {:.2f}", name, time);
        }
    }
    return ratios;
}

std::string worstOf(const std::vector<Ratios>& rows, double Ratios::* member) {
    const Ratios worst = std::ranges::max(rows, {}, member);
    return worst.*member > 0 ? fmt::format("{:.2f} {}", worst.*member, worst.format) : "";
}

void printSummary(std::string_view name, std::vector<Ratios> rows) {
    double logSum = 0;
    int shared = 0;
    for (const Ratios& row : rows) {
        logSum -= row.toPeer > 0 ? std::log(row.toPeer) : 0;
        shared += row.toPeer > 0 ? 1 : 0;
    }
    std::ranges::sort(rows, {}, &Ratios::time);
    fmt::print("| {} | {:.2f} | {} | {} | {} | {} |\n", name, rows[rows.size() / 2].time,
               worstOf(rows, &Ratios::toFloor), worstOf(rows, &Ratios::levelsToFloor), worstOf(rows, &Ratios::toPeer),
               shared > 0 ? fmt::format("{:.2f} ({})", std::exp(logSum / shared), shared) : "");
}

} // namespace

void printTables(Size size, const std::vector<Times>& rows) {
    std::map<Family, std::vector<Ratios>> byFamily;
    std::vector<Ratios> all;
    fmt::print(
        "\n| {} | ms | ÷ floor | With levels ÷ floor | Fastest peer, ms | ÷ peer |\n|---|---:|---:|---:|---|---:|\n",
        toText(size));
    for (const Times& times : rows) {
        const Ratios& row = all.emplace_back(ratiosOf(times));
        byFamily[times.format->family].push_back(row);
        fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} | {} | {} |\n", row.format, row.time, row.toFloor,
                   row.levelsToFloor, row.peer, row.toPeer > 0 ? fmt::format("{:.2f}", row.toPeer) : "");
    }
    fmt::print("\n| {} | Median ms | Worst ÷ floor | With levels | Worst ÷ peer | Times as fast (formats) "
               "|\n|---|---:|---|---|---|---|\n",
               toText(size));
    for (const auto& [family, ofFamily] : byFamily) {
        printSummary(choiceFor(familyChoices, family).label, ofFamily);
    }
    printSummary("**All**", all);
}

} // namespace framescope::bench
