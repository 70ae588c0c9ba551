// The ioctls that framescope makes, in words.
#pragma once

#include <string>

namespace framescope {

std::string nameOfIoctl(unsigned long request);
/// False if the argument is only filled in.
bool ioctlTakesInput(unsigned long request);
/// The members that matter, as "pad=0 SRGGB8_1X8 640x480".
std::string describeIoctlArgument(unsigned long request, const void* argument);

} // namespace framescope
