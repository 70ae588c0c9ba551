#pragma once

#include "core/base/error.hpp"
#include "core/format/format.hpp"

#include <optional>

namespace framescope {

/// By V4L2 name, with or without V4L2_PIX_FMT_, or by fourcc. The error lists the nearest names.
Result<const Format*> findFormat(std::string_view name);

/// Every name that a format goes by, for searching.
std::vector<std::string> searchNamesOf(const Format& format);

/// A fourcc as typed: "Y16 ", "Y16", "Y16-BE". Empty if the text cannot be one.
std::optional<std::uint32_t> parseFourcc(std::string_view text);

} // namespace framescope
