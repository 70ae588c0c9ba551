#pragma once

#include "tests/support/boards/kernel.hpp"

namespace framescope::test::boards {

struct Mode {
    unsigned width = 0;
    unsigned height = 0;
    /// With blanking.
    unsigned lineLength = 0;
    unsigned frameLength = 0;
    /// Only for a driver that has frame intervals.
    std::vector<unsigned> rates;
};

/// As it stands, a bridge: a sink takes any of its codes and hands the format on, and a source cannot be set. Drivers
/// override where they differ.
class Subdevice : public Entity {
public:
    Subdevice(std::string entityName, unsigned entityFunction, std::vector<unsigned> padFlags,
              const WireFormat& initialFormat);

    int ioctl(File& file, unsigned long request, void* argument) override;
    void describe(std::string& lines) const override;
    [[nodiscard]] bool joins(unsigned sink, unsigned source) const override;
    int validate(const Link& link) override;

    /// The pad and stream exist. `format` becomes the reply.
    virtual int setFormat(SubdeviceState& state, PadStream where, WireFormat& format);
    [[nodiscard]] virtual WireFormat formatIn(const SubdeviceState& state, PadStream where) const;
    [[nodiscard]] WireFormat activeFormat(unsigned pad, unsigned stream = 0) const;
    /// Empty where the driver cannot list them.
    [[nodiscard]] virtual std::vector<unsigned> codesOf(SubdeviceState& state, unsigned pad) const;
    virtual int getSelection(SubdeviceState& /*state*/, PadStream /*where*/, unsigned /*target*/, PadArea& /*area*/) {
        return ENOTTY;
    }
    virtual int setSelection(SubdeviceState& /*state*/, PadStream /*where*/, unsigned /*target*/, PadArea& /*area*/) {
        return ENOTTY;
    }
    /// Resets every format.
    virtual int setRoutes(SubdeviceState& state, const std::vector<StreamRoute>& routes);
    /// Makes this a sub-device with streams.
    void routeByDefault(const std::vector<StreamRoute>& routes);
    /// The sink pad that feeds this source pad.
    [[nodiscard]] virtual std::optional<unsigned> inputOf(unsigned source) const;
    [[nodiscard]] bool isActive(const SubdeviceState& state) const { return &state == &active; }

    SubdeviceState active;
    /// What a new descriptor's TRY state holds: the driver's defaults, and not the active state.
    SubdeviceState defaults;
    /// The first replaces one that is not known.
    std::vector<unsigned> codes;
    Size least = {2, 2};
    Size most = {16384, 16384};
    std::vector<Mode> modes;
    /// 0 where the driver has no frame interval.
    unsigned rate = 0;
    bool hasRoutes = false;
    bool canSplitStream = false;
    bool isReadOnly = false;
    bool isLockedByStreaming = false;

protected:
    [[nodiscard]] WireFormat accepted(WireFormat format) const;
    [[nodiscard]] const Mode& nearestMode(unsigned width, unsigned height) const;

private:
    SubdeviceState& stateOf(File& file, unsigned which);
    int formatIoctl(File& file, uapi::Format& asked, bool isWrite);
    int selectionIoctl(File& file, uapi::Selection& asked, bool isWrite);
    int routingIoctl(File& file, uapi::Routing& asked, bool isWrite);
    int listCode(File& file, v4l2_subdev_mbus_code_enum& entry);
    int listSize(File& file, v4l2_subdev_frame_size_enum& entry);
    [[nodiscard]] int listInterval(v4l2_subdev_frame_interval_enum& entry) const;
    int intervalIoctl(v4l2_subdev_frame_interval& asked, bool isWrite);

    WireFormat m_initialFormat;
};

PadArea wholeOf(const WireFormat& format);
/// Shrinks and moves the area until it lies within the bounds.
PadArea fittedInto(PadArea area, const PadArea& bounds);
/// Brackets the driver's lines as the core does. ENOTTY where it has none.
int logStatusOf(Entity& entity, const std::string& prefix);

} // namespace framescope::test::boards
