#include "core/analysis/diagnose.hpp"

#include "core/analysis/diagnosis/plain_reading.hpp"
#include "core/analysis/diagnosis/rule_table.hpp"
#include "core/base/file.hpp"

#include <functional>
#include <string_view>

namespace framescope {

std::size_t digestOf(const Frame& frame) {
    return frame.bytes.empty() ? 0 : std::hash<std::string_view>()(textOf(frame.bytes));
}

std::vector<Finding> diagnose(const DiagnosisInput& input) {
    const Reading& stated = input.view.reading();
    const Reading plain = diagnosis::plainReadingOf(input.view);
    if (plain == stated) {
        return diagnosis::applyRules(input);
    }
    DiagnosisInput plainInput = input;
    plainInput.view = FrameView::open(input.view.frame(), plain).value();
    std::vector<Finding> findings = diagnosis::applyRules(plainInput);
    for (Finding& finding : findings) {
        diagnosis::restate(finding, plain.layout, stated.layout);
    }
    return findings;
}

} // namespace framescope
