#pragma once

#include "core/base/error.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <functional>
#include <optional>
#include <span>

namespace framescope::app {

inline constexpr int exitSuccess = 0;
/// The command ran to its end, but the sources differ, have a fault, or have frames that cannot be read.
inline constexpr int exitFlawed = 1;
inline constexpr int exitError = 2;

/// Runs once the command line is parsed, and gives the exit status.
using Action = std::function<Result<int>()>;

/// Each declares its arguments on the parser that it is given.
Action formatsCommand(CLI::App& parser);
Action layoutCommand(CLI::App& parser);
Action probeCommand(CLI::App& parser);
Action convertCommand(CLI::App& parser);
Action devicesCommand(CLI::App& parser);
Action captureCommand(CLI::App& parser);
Action pipelineCommand(CLI::App& parser);
Action reportCommand(CLI::App& parser);
Action compareCommand(CLI::App& parser);
Action guessCommand(CLI::App& parser);
Action diagnoseCommand(CLI::App& parser);
Action presetsCommand(CLI::App& parser);
Action windowCommand(CLI::App& parser);

/// The window has ssh start this program again to ask for a password. Returns the exit status if this run is such.
std::optional<int> answerSshIfAsked(std::span<char*> arguments);

} // namespace framescope::app
