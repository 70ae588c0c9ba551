#pragma once

#include "core/format/format.hpp"
#include "core/format/notation_cursor.hpp"

namespace framescope::notation {

/// How fields fill a group.
struct Words {
    int bytes = 1;
    bool isBigEndian = false;
    bool startsAtLowestBit = false;
};

/// Reads the fields of a plane, and the bracket that closes them.
Plane readFields(Cursor& cursor, Words words);

} // namespace framescope::notation
