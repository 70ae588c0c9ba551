#pragma once

#include "core/base/error.hpp"

#include <nlohmann/json.hpp>

namespace framescope::app {

using Json = nlohmann::ordered_json;

/// One line on standard output, without trailing blanks.
void printLine(std::string_view text = {});
void printJson(const Json& json);
/// Fails if anything printed was lost.
Status flushOutput();

/// These go to standard error, which keeps standard output for data.
void printError(std::string_view message) noexcept;
void printWarning(std::string_view message);
void printNote(std::string_view message);

} // namespace framescope::app
