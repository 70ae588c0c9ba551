// The control framework and its events, which video nodes and sub-devices share.
#include "tests/support/boards/kernel.hpp"

#include <stdexcept>

namespace framescope::test::boards {
namespace {

constexpr unsigned classMask = 0x0fff0000;

std::string headingOf(unsigned controlClass) {
    switch (controlClass) {
    case V4L2_CTRL_CLASS_CAMERA: return "Camera Controls";
    case V4L2_CTRL_CLASS_IMAGE_SOURCE: return "Image Source Controls";
    case V4L2_CTRL_CLASS_IMAGE_PROC: return "Image Processing Controls";
    case V4L2_CTRL_CLASS_DV: return "Digital Video Controls";
    default: return "User Controls";
    }
}

struct Owned {
    Entity* owner = nullptr;
    Control* control = nullptr;
};

/// The control with the least id that is not below this one.
Owned controlFrom(Entity& entity, unsigned id) {
    Owned best;
    for (Entity* owner : {&entity, entity.lender != nullptr ? entity.lender : &entity}) {
        for (Control& control : owner->controls) {
            if (control.id >= id && (best.control == nullptr || control.id < best.control->id)) {
                best = {owner, &control};
            }
        }
    }
    return best;
}

Owned controlWith(Entity& entity, unsigned id) {
    const Owned found = controlFrom(entity, id);
    return found.control != nullptr && found.control->id == id ? found : Owned{};
}

v4l2_event eventOf(const Control& control, unsigned changes) {
    v4l2_event event{.type = V4L2_EVENT_CTRL, .id = control.id};
    event.u.ctrl.changes = changes;
    event.u.ctrl.type = control.type;
    event.u.ctrl.value64 = control.value;
    event.u.ctrl.flags = control.flags;
    event.u.ctrl.minimum = static_cast<int>(control.minimum);
    event.u.ctrl.maximum = static_cast<int>(control.maximum);
    event.u.ctrl.step = 1;
    event.u.ctrl.default_value = static_cast<int>(control.initial);
    return event;
}

int queryControl(Entity& entity, v4l2_query_ext_ctrl& query) {
    const unsigned id = query.id & V4L2_CTRL_ID_MASK;
    const bool wantsNext = (query.id & V4L2_CTRL_FLAG_NEXT_CTRL) != 0;
    const Control* control = (wantsNext ? controlFrom(entity, id + 1) : controlWith(entity, id)).control;
    if (control == nullptr) {
        return EINVAL;
    }
    query = {.id = control->id,
             .type = control->type,
             .minimum = control->minimum,
             .maximum = control->maximum,
             .step = control->type == V4L2_CTRL_TYPE_CTRL_CLASS ? 0U : 1U,
             .default_value = control->initial,
             .flags = control->flags,
             .elem_size = control->type == V4L2_CTRL_TYPE_INTEGER64 ? 8U : 4U,
             .elems = 1};
    copyText(control->name, query.name, sizeof(query.name));
    return 0;
}

int queryMenu(Entity& entity, v4l2_querymenu& item) {
    const Control* control = controlWith(entity, item.id).control;
    if (control == nullptr || item.index >= control->menu.size()) {
        return EINVAL;
    }
    if (control->type == V4L2_CTRL_TYPE_INTEGER_MENU) {
        item.value = std::stoll(control->menu[item.index]);
    } else {
        copyText(control->menu[item.index], item.name, sizeof(item.name));
    }
    return 0;
}

int transferControl(const File& file, v4l2_ext_control& item, bool isWrite) {
    const Control* control = controlWith(*file.entity, item.id).control;
    if (control == nullptr) {
        return EINVAL;
    }
    if ((control->flags & V4L2_CTRL_FLAG_WRITE_ONLY) != 0) {
        return EACCES;
    }
    const bool isWide = control->type == V4L2_CTRL_TYPE_INTEGER64;
    if (isWrite) {
        if (const int problem = writeControl(*file.entity, item.id, isWide ? item.value64 : item.value, &file)) {
            return problem;
        }
    }
    if (isWide) {
        item.value64 = control->value;
    } else {
        item.value = static_cast<int>(control->value);
    }
    return 0;
}

int transferControls(const File& file, v4l2_ext_controls& batch, bool isWrite) {
    for (unsigned index = 0; index < batch.count; ++index) {
        if (const int problem = transferControl(file, batch.controls[index], isWrite)) {
            batch.error_idx = batch.count;
            return problem;
        }
    }
    return 0;
}

int subscribe(File& file, const v4l2_event_subscription& subscription) {
    const Control* control = controlWith(*file.entity, subscription.id).control;
    const bool isControl = subscription.type == V4L2_EVENT_CTRL && control != nullptr;
    const bool isSourceChange = subscription.type == V4L2_EVENT_SOURCE_CHANGE && file.entity->hdmi;
    if (!isControl && !isSourceChange) {
        return EINVAL;
    }
    file.subscriptions.push_back(subscription);
    if (isControl && (subscription.flags & V4L2_EVENT_SUB_FL_SEND_INITIAL) != 0) {
        file.events.push_back(eventOf(*control, V4L2_EVENT_CTRL_CH_VALUE | V4L2_EVENT_CTRL_CH_FLAGS));
    }
    return 0;
}

int dequeueEvent(File& file, v4l2_event& event) {
    if (file.events.empty()) {
        return ENOENT;
    }
    event = file.events.front();
    file.events.pop_front();
    event.pending = static_cast<unsigned>(file.events.size());
    return 0;
}

} // namespace

void Entity::addControl(Control control) {
    const unsigned headingId = (control.id & classMask) | 1;
    if (controlWith(*this, headingId).control == nullptr) {
        controls.push_back({.id = headingId,
                            .name = headingOf(control.id & classMask),
                            .type = V4L2_CTRL_TYPE_CTRL_CLASS,
                            .flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_WRITE_ONLY});
    }
    controls.push_back(std::move(control));
}

Control& Entity::control(unsigned controlId) {
    Control* found = controlWith(*this, controlId).control;
    if (found == nullptr) {
        throw std::invalid_argument(name + " has no such control");
    }
    return *found;
}

const Control& Entity::control(unsigned controlId) const {
    const auto found = std::ranges::find(controls, controlId, &Control::id);
    return controls.at(found - controls.begin());
}

void Entity::assign(Control& target, std::int64_t value, const File* setter) const {
    if (target.value == value) {
        return;
    }
    target.value = value;
    // A sensor that does not stream has no power. A lens has it while its node is open.
    if (isRunning || function != MEDIA_ENT_F_CAM_SENSOR) {
        target.inForce = value;
    }
    raiseEvent(*this, eventOf(target, V4L2_EVENT_CTRL_CH_VALUE), setter);
}

void Entity::setRange(unsigned controlId, std::int64_t minimum, std::int64_t maximum, std::int64_t initial) {
    Control& target = control(controlId);
    if (target.minimum == minimum && target.maximum == maximum && target.initial == initial) {
        return;
    }
    target.minimum = minimum;
    target.maximum = maximum;
    target.initial = initial;
    assign(target, std::clamp(target.value, minimum, maximum));
    raiseEvent(*this, eventOf(target, V4L2_EVENT_CTRL_CH_RANGE));
}

void Entity::setGrabbed(unsigned controlId, bool isGrabbed) {
    Control& target = control(controlId);
    target.flags &= ~unsigned{V4L2_CTRL_FLAG_GRABBED};
    target.flags |= isGrabbed ? V4L2_CTRL_FLAG_GRABBED : 0;
    raiseEvent(*this, eventOf(target, V4L2_EVENT_CTRL_CH_FLAGS));
}

int writeControl(Entity& entity, unsigned id, std::int64_t value, const File* setter) {
    const auto [owner, control] = controlWith(entity, id);
    if (control == nullptr) {
        return EINVAL;
    }
    if ((control->flags & V4L2_CTRL_FLAG_READ_ONLY) != 0) {
        return EACCES;
    }
    if ((control->flags & V4L2_CTRL_FLAG_GRABBED) != 0) {
        return EBUSY;
    }
    const std::int64_t clamped = std::clamp(value, control->minimum, control->maximum);
    if (clamped != value && !control->menu.empty()) {
        return ERANGE;
    }
    if (clamped != control->value) {
        owner->assign(*control, clamped, setter);
        owner->controlChanged(*control);
    }
    return 0;
}

void raiseEvent(const Entity& entity, const v4l2_event& event, const File* setter) {
    for (File* file : entity.kernel->files) {
        const bool isBorrower = file->entity != nullptr && file->entity->lender == &entity;
        if (file->entity != &entity && !isBorrower) {
            continue;
        }
        for (const v4l2_event_subscription& wanted : file->subscriptions) {
            const bool isEcho = file == setter && (wanted.flags & V4L2_EVENT_SUB_FL_ALLOW_FEEDBACK) == 0;
            if (wanted.type == event.type && wanted.id == event.id && !isEcho) {
                file->events.push_back(event);
                break;
            }
        }
    }
}

int controlIoctl(File& file, unsigned long request, void* argument) {
    Entity& entity = *file.entity;
    if (controlFrom(entity, 0).control == nullptr) {
        return ENOTTY;
    }
    switch (request) {
    case VIDIOC_QUERY_EXT_CTRL: return queryControl(entity, as<v4l2_query_ext_ctrl>(argument));
    case VIDIOC_QUERYMENU: return queryMenu(entity, as<v4l2_querymenu>(argument));
    case VIDIOC_G_EXT_CTRLS: return transferControls(file, as<v4l2_ext_controls>(argument), false);
    case VIDIOC_S_EXT_CTRLS: return transferControls(file, as<v4l2_ext_controls>(argument), true);
    case VIDIOC_SUBSCRIBE_EVENT: return subscribe(file, as<v4l2_event_subscription>(argument));
    case VIDIOC_UNSUBSCRIBE_EVENT: {
        const auto& gone = as<v4l2_event_subscription>(argument);
        std::erase_if(file.subscriptions, [&](const v4l2_event_subscription& each) {
            return gone.type == V4L2_EVENT_ALL || (each.type == gone.type && each.id == gone.id);
        });
        return 0;
    }
    case VIDIOC_DQEVENT: return dequeueEvent(file, as<v4l2_event>(argument));
    default: return ENOTTY;
    }
}

} // namespace framescope::test::boards
