#pragma once

// Formats that users write in the notation. Like the table's, they last as long as the program. Any thread may call
// these.

#include "core/format/format.hpp"

namespace framescope {

/// The same text and name always give the same format. Without a name, it is the table's if that has this very layout,
/// and is otherwise called by its text.
Result<const Format*> typedFormat(std::string_view notation, std::string_view name = {});
/// The same packing as a mosaic's, under another filter.
const Format& withFilter(const Format& mosaic, std::string_view filter);
/// Whether it is not the table's, so that its name alone means nothing elsewhere.
bool isTyped(const Format& format);

/// From now on findFormat() knows it by its name, in place of any other of that name.
void offerByName(const Format& typed);
void withdrawName(std::string_view name);
/// Those that are offered, in alphabetical order.
std::vector<const Format*> usersFormats();

} // namespace framescope
