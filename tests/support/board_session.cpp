#include "tests/support/board_session.hpp"

#include "core/codec/samples.hpp"

namespace framescope::test {

Delivery BoardSession::awaitFrame() {
    constexpr int waitMs = 100;
    constexpr int mostWaits = 600;
    for (int waits = 0; waits < mostWaits; ++waits) {
        if (Delivery delivery = must(next(nullptr, waitMs)); delivery.frame) {
            return delivery;
        }
    }
    throw TestFailure("no frame came");
}

bool BoardSession::deliversTheScene() {
    const FrameView view = must(FrameView::open(frame(), must(format().options().reading())));
    const Format& stored = view.format();
    const unsigned sequence = view.frame().capture.value().sequence;
    if (!view.isComplete() || !view.damage().empty()) {
        return false;
    }
    const int lastRow = view.size().height - 1;
    if (stored.family != Family::Bayer) {
        return view.bytesFromRow(0, lastRow)[5] == boards::sampleAt(5, lastRow, sequence, 8);
    }
    const int depth = stored.depthOf(Component::R);
    return std::ranges::all_of(std::array{0, 1, 2, 3, view.size().width - 1}, [&](int x) {
        return readSample(view, Component::Site, x, lastRow) ==
               static_cast<int>(boards::sampleAt(x, lastRow, sequence, depth));
    });
}

} // namespace framescope::test
