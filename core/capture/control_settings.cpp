#include "core/capture/control_settings.hpp"

#include "core/base/text.hpp"
#include "core/input/remote_address.hpp"

#include <algorithm>

namespace framescope {
namespace {

/// One control may set the range of another, as blanking does for exposure, so a second pass takes what the first could
/// not.
constexpr int settingPasses = 2;

std::vector<const Control*> controlsNamed(const ControlList& list, std::string_view name) {
    std::vector<const Control*> named;
    for (const Control& control : list.controls) {
        if (control.name == controlNameOf(name) && control.type != Control::Type::Heading) {
            named.push_back(&control);
        }
    }
    return named;
}

/// The video node's own controls go by its entity's name, or by its path.
bool isOwnedBy(const Camera& camera, const Control& control, std::string_view owner) {
    if (!control.entity.empty()) {
        return upperCase(control.entity).starts_with(upperCase(owner));
    }
    const Pipeline* pipeline = camera.pipeline();
    const bool isNodesEntity = pipeline != nullptr && pipeline->route() &&
                               equalIgnoringCase(pipeline->graph().entities[pipeline->route()->node()].name, owner);
    return isNodesEntity || owner == pathOnItsMachine(camera.device().path());
}

Result<const Control*> controlMeant(const Camera& camera, const ControlList& list, std::string_view name) {
    std::vector<const Control*> named = controlsNamed(list, name);
    const std::size_t colon = name.rfind(':');
    if (named.empty() && colon != std::string_view::npos) {
        const std::string_view owner = trimmed(name.substr(0, colon));
        named = controlsNamed(list, name.substr(colon + 1));
        const auto exact = std::ranges::find(named, owner, &Control::entity);
        if (exact != named.end()) {
            return *exact;
        }
        std::erase_if(named, [&](const Control* control) { return !isOwnedBy(camera, *control, owner); });
    }
    // A bare name that the video node has means the node's.
    if (const auto own = std::ranges::find(named, "", &Control::entity); own != named.end()) {
        return *own;
    }
    if (named.size() == 1) {
        return named.front();
    }
    const std::string& path = camera.device().path();
    if (named.empty()) {
        // It may be one of those that could not be listed.
        std::vector<std::string> sentences = list.warnings;
        sentences.insert(sentences.begin(),
                         fmt::format("{} has no control named {}. `framescope devices --controls {}` lists them.",
                                     inQuotes(path), inQuotes(name), shellWord(path)));
        return fail(ErrorCode::BadArgument, "{}", joined(sentences, " "));
    }
    std::vector<std::string> names(named.size());
    std::ranges::transform(named, names.begin(),
                           [&](const Control* control) { return inQuotes(list.nameOf(*control)); });
    return fail(ErrorCode::BadArgument, "Several sub-devices have a control named {}. Write one of: {}.",
                inQuotes(name), joined(names, ", "));
}

/// Whether it reads back, and is not overridden by an automatic mode.
bool canBeChecked(const Control* control) {
    return control != nullptr && control->value && !control->isInactive && control->type != Control::Type::Button;
}

} // namespace

Result<ControlSetting> parseControlSetting(const Camera& camera, const ControlList& list, std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos) {
        return fail(ErrorCode::BadArgument, "{} is not a control setting. Write NAME=VALUE, such as brightness=128.",
                    inQuotes(text));
    }
    FS_TRY(control, controlMeant(camera, list, text.substr(0, equals)));
    return ControlSetting{
        .entity = control->entity, .id = control->id, .value = valueTyped(*control, text.substr(equals + 1))};
}

void ControlSettings::keep(const ControlSetting& setting, bool isRequired) {
    std::erase_if(m_kept, [&](const Kept& kept) {
        return kept.setting.entity == setting.entity && kept.setting.id == setting.id;
    });
    m_kept.push_back({setting, isRequired});
}

bool ControlSettings::keeps(const Control& control) const {
    return std::ranges::any_of(m_kept, [&](const Kept& kept) {
        return kept.setting.entity == control.entity && kept.setting.id == control.id;
    });
}

void ControlSettings::forget(std::uint32_t id) {
    std::erase_if(m_kept, [&](const Kept& kept) { return kept.setting.id == id; });
}

Status ControlSettings::set(const Camera& camera, const Control& control, const ControlValue& value) {
    FS_CHECK(camera.setControl(control, value));
    // The driver may have rounded it.
    const ControlList list = camera.controls();
    const Control* now = list.find(control.entity, control.id);
    keep({control.entity, control.id, canBeChecked(now) ? *now->value : value}, /*isRequired=*/false);
    if (value != control.value) {
        m_notInForce.erase(control.name);
    }
    return {};
}

Status ControlSettings::beforeFormat(const Camera& camera, const std::vector<std::string>& asked) {
    m_remarks.clear();
    const bool hasDefaults = std::exchange(m_expectsDefaults, false);
    if (m_kept.empty() && asked.empty()) {
        return {};
    }
    const ControlList list = camera.controls();
    // What another program has changed meanwhile is left as it is.
    std::erase_if(m_kept, [&](const Kept& kept) {
        const Control* control = list.find(kept.setting.entity, kept.setting.id);
        return control == nullptr || (!hasDefaults && control->value != kept.setting.value);
    });
    for (Kept& kept : m_kept) {
        kept.isRequired = false;
    }
    if (hasDefaults) {
        FS_CHECK(setThoseThatDiffer(camera));
    }
    std::vector<ControlSetting> settings;
    for (const std::string& text : asked) {
        FS_TRY(setting, parseControlSetting(camera, list, text));
        settings.push_back(setting);
    }
    if (!settings.empty() && camera.pipeline() != nullptr) {
        FS_CHECK(camera.pipeline()->checkIdle());
    }
    for (const ControlSetting& setting : settings) {
        // An earlier setting may have changed this one's range, or unlocked it.
        const ControlList now = camera.controls();
        const Control* control = now.find(setting.entity, setting.id);
        const Status status =
            camera.setControl(control != nullptr ? *control : *list.find(setting.entity, setting.id), setting.value);
        // A sensor's range is that of its present mode, so the value gets another chance in the new one.
        if (!status && (camera.pipeline() == nullptr || !canBeChecked(control))) {
            return status;
        }
        keep(setting, /*isRequired=*/true);
    }
    return {};
}

Result<bool> ControlSettings::setThoseThatDiffer(const Camera& camera) {
    bool changedLayout = false;
    Status failure;
    for (int pass = 0; pass < settingPasses && !m_kept.empty(); ++pass) {
        const ControlList list = camera.controls();
        bool hasWritten = false;
        failure = {};
        for (const Kept& kept : m_kept) {
            const Control* control = list.find(kept.setting.entity, kept.setting.id);
            if (!canBeChecked(control) || control->value == kept.setting.value) {
                continue;
            }
            const Status status = camera.setControl(*control, kept.setting.value);
            hasWritten = hasWritten || status;
            changedLayout = changedLayout || (status && control->changesLayout);
            if (!status && kept.isRequired && failure) {
                failure = status;
            }
        }
        if (!hasWritten) {
            break;
        }
    }
    FS_CHECK(failure);
    return changedLayout;
}

/// NVIDIA's sensor drivers write the mode's whole table of registers at the start of the stream. They write these
/// controls over it only if override_enable is on.
Status ControlSettings::overrideModeTable(const Camera& camera) {
    const std::set<std::string> inModeTable = {"gain", "exposure", "exposure_short", "frame_rate"};
    m_notInForce.clear();
    if (!camera.device().habits().startsFromModeTable) {
        return {};
    }
    const ControlList list = camera.controls();
    const std::vector<const Control*> switches = controlsNamed(list, "override_enable");
    if (switches.empty() || switches.front()->number() != 0) {
        return {};
    }
    const bool isNeeded = std::ranges::any_of(
        list.controls, [&](const Control& control) { return inModeTable.contains(control.name) && keeps(control); });
    if (isNeeded && !keeps(*switches.front())) {
        m_remarks.emplace_back("override_enable was set to 1, since the driver would otherwise start with the mode's "
                               "own exposure, gain and rate. Those of them that were never set got their defaults.");
        // They read their minimum until they are first set, which would now give a black picture at 2 frames a second.
        for (const Control& control : list.controls) {
            if (inModeTable.contains(control.name) && !keeps(control) && control.number() == control.minimum) {
                FS_CHECK(camera.setControl(control, control.defaultValue));
            }
        }
        return camera.setControl(*switches.front(), 1);
    }
    m_notInForce = inModeTable;
    m_remarks.emplace_back(
        "With override_enable=0 the sensor runs with the mode's own exposure, gain and rate, whatever those "
        "controls read, so a recording leaves them out until they are set.");
    return {};
}

Result<bool> ControlSettings::afterFormat(const Camera& camera) {
    m_remarks.clear();
    FS_CHECK(overrideModeTable(camera));
    return setThoseThatDiffer(camera);
}

std::vector<std::string> ControlSettings::afterStart(const Camera& camera) {
    std::vector<std::string> remarks = m_remarks;
    if (m_kept.empty()) {
        return remarks;
    }
    // A failure shows in the value that is read back.
    static_cast<void>(setThoseThatDiffer(camera));
    const ControlList list = camera.controls();
    for (Kept& kept : m_kept) {
        const Control* control = list.find(kept.setting.entity, kept.setting.id);
        if (canBeChecked(control) && control->value != kept.setting.value) {
            remarks.push_back(fmt::format("Asked for {}={}; the driver has {}.", list.nameOf(*control),
                                          controlValueText(kept.setting.value), controlValueText(*control->value)));
            kept.setting.value = *control->value;
        }
    }
    return remarks;
}

bool ControlSettings::isInForce(const Control& control) const {
    return !m_notInForce.contains(control.name);
}

void restoreControls(const Camera& camera, const ControlList& found) {
    for (int pass = 0; pass < settingPasses; ++pass) {
        for (const Control& control : camera.controls().controls) {
            const Control* old = found.find(control.entity, control.id);
            if (canBeChecked(old) && control.isWritable() && old->value != control.value) {
                static_cast<void>(camera.setControl(control, *old->value));
            }
        }
    }
}

} // namespace framescope
