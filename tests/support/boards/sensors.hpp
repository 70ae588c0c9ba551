#pragma once

#include "tests/support/boards/subdevice.hpp"

namespace framescope::test::boards {

/// Has discrete modes, and writes its controls to the chip when it starts.
class Sensor : public Subdevice {
public:
    Sensor(std::string entityName, std::vector<unsigned> sensorCodes, std::vector<Mode> sensorModes);

    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override;
    [[nodiscard]] std::vector<unsigned> codesOf(SubdeviceState& state, unsigned pad) const override;
    void start() override;
    [[nodiscard]] double frameRate() const override { return rate; }

protected:
    /// After each change of the active format, even to the same mode.
    virtual void modeSet(const Mode& /*mode*/) {}
};

/// Has no frame interval: its rate follows from its pixel rate and blanking.
class RawSensor : public Sensor {
public:
    RawSensor(std::string entityName, std::vector<unsigned> sensorCodes, std::vector<Mode> sensorModes,
              std::int64_t pixelRate, std::int64_t linkFrequency);

    void controlChanged(const Control& changed) override;
    [[nodiscard]] double frameRate() const override;

protected:
    void modeSet(const Mode& mode) override;

private:
    void limitExposure();
};

class Imx219 final : public RawSensor {
public:
    /// Raspberry Pi's driver has a second pad, for embedded data.
    Imx219(std::string entityName, bool hasEmbeddedData);

    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override;
    [[nodiscard]] std::vector<unsigned> codesOf(SubdeviceState& state, unsigned pad) const override;
    [[nodiscard]] WireFormat formatIn(const SubdeviceState& state, PadStream where) const override;
    int getSelection(SubdeviceState& state, PadStream where, unsigned target, PadArea& area) override;
    void start() override;
    void stop() override;

private:
    [[nodiscard]] unsigned flipped(unsigned code) const;
};

inline constexpr WireFormat embeddedData = {uapi::sensorData, 16384, 1};

} // namespace framescope::test::boards
