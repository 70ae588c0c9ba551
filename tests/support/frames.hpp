#pragma once

#include "core/codec/decoder.hpp"
#include "core/format/table.hpp"
#include "tests/support/suite.hpp"

namespace framescope::test {

QByteArray randomBytes(std::int64_t count, std::uint32_t seed);
QByteArray toByteArray(ByteSpan bytes);
Frame frameOf(const QByteArray& bytes);

FrameView viewOf(const QByteArray& bytes, const Reading& reading);
FrameView viewOf(const QByteArray& bytes, std::string_view format, Size size);
/// Exactly as long as its pixels, so that a read past them is a read past the allocation.
FrameView randomView(const Reading& reading, std::uint32_t seed);

std::vector<std::uint32_t> decoded(const FrameView& view, const Display& display = {});
/// The largest difference of two screen pixels in any channel.
int levelsApart(std::uint32_t a, std::uint32_t b);
std::uint32_t opaque(int red, int green, int blue);

/// How far the picture is from eight 100% colour bars, away from their edges. Luma formats are held to the bars'
/// luma in their matrix.
int distanceFromColourBars(const FrameView& view);
/// What vivid's truncation to the format's depth costs, in levels.
int vividTolerance(const Format& format);

/// Adds a data row named after each format, with its name in the column "name".
void addFormatRows(bool (*isWanted)(const Format&) = nullptr);

} // namespace framescope::test
