#pragma once

#include "app/options.hpp"
#include "core/open/open.hpp"

namespace framescope::app {

struct SourceArguments {
    SourceRequest request;
    std::optional<std::int64_t> frame;
};

/// Like findFormat(), and says on standard error if the name means another layout elsewhere.
Result<const Format*> formatArgument(const std::string& name);

/// The options that say how to read a source, the same for every command.
void addSourceOptions(Options options, SourceArguments& arguments);
/// The part of them that also says how to store a frame: size, stride, matrix, range and hue range.
void addStorageOptions(Options& options, ReadOptions& target);

void addSourceArgument(CLI::App& parser, const std::string& name, SourceArguments& arguments);

} // namespace framescope::app
