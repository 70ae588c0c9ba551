#include "core/input/pictures/tiff_handle.hpp"

#include "core/base/text.hpp"

#include <array>
#include <cstdarg>
#include <fcntl.h>
#include <unistd.h>

namespace framescope {
namespace {

[[gnu::format(printf, 4, 0)]] int keepTiffMessage(TIFF* /*tiff*/, void* user, const char* /*module*/, const char* text,
                                                  va_list arguments) {
    std::array<char, 256> message{};
    if (std::vsnprintf(message.data(), message.size(), text, arguments) > 0) {
        *static_cast<std::string*>(user) = printable(message.data());
    }
    return 1;
}

} // namespace

TiffHandle openTiff(const File& file, const char* mode, TiffComplaints& complaints) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                   &TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), &keepTiffMessage, &complaints.error);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), &keepTiffMessage, &complaints.warning);
    // libtiff reads the header from where the descriptor stands.
    ::lseek(file.descriptor(), 0, SEEK_SET);
    const int descriptor = ::fcntl(file.descriptor(), F_DUPFD_CLOEXEC, 0);
    TiffHandle tiff(TIFFFdOpenExt(descriptor, "TIFF", mode, options.get()), &TIFFClose);
    if (!tiff && descriptor >= 0) {
        ::close(descriptor);
    }
    return tiff;
}

} // namespace framescope
