// The controls that the user has set, kept in force across a start. Setting a format resets some, such as a sensor's
// blanking and the range of its exposure, while others decide which formats there are. So each is set on both sides of
// it.
#pragma once

#include "core/capture/camera.hpp"

namespace framescope {

struct ControlSetting {
    std::string entity;
    std::uint32_t id = 0;
    ControlValue value;
};

/// "NAME=VALUE" or "ENTITY:NAME=VALUE".
Result<ControlSetting> parseControlSetting(const Camera& camera, const ControlList& list, std::string_view text);

class ControlSettings {
public:
    /// Sets a control now, and keeps it so at later starts.
    Status set(const Camera& camera, const Control& control, const ControlValue& value);
    [[nodiscard]] bool keeps(const Control& control) const;
    void forget(std::uint32_t id);
    void clear() { m_kept.clear(); }
    /// The next camera will have come back from an unplug with its defaults.
    void expectDefaults() { m_expectsDefaults = true; }

    /// The steps of a start, in order. A setting that is asked for here must succeed; one kept from before need not.
    Status beforeFormat(const Camera& camera, const std::vector<std::string>& asked);
    /// True if a control had to be set again that changes the format.
    Result<bool> afterFormat(const Camera& camera);
    /// Returns a sentence for each thing that is not as the user set it, or that was set on the user's behalf.
    std::vector<std::string> afterStart(const Camera& camera);

    /// False where the driver shows a value that the sensor does not have.
    [[nodiscard]] bool isInForce(const Control& control) const;

private:
    struct Kept {
        ControlSetting setting;
        bool isRequired = false;
    };

    void keep(const ControlSetting& setting, bool isRequired);
    /// Sets those that do not read back as wanted. Returns the first failure of one that is required.
    Result<bool> setThoseThatDiffer(const Camera& camera);
    Status overrideModeTable(const Camera& camera);

    std::vector<Kept> m_kept;
    bool m_expectsDefaults = false;
    std::vector<std::string> m_remarks;
    std::set<std::string> m_notInForce;
};

/// Sets every control back to the value that it has in the list, as far as the driver goes along.
void restoreControls(const Camera& camera, const ControlList& found);

} // namespace framescope
