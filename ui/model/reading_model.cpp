#include "ui/model/reading_model.hpp"

#include "core/format/table.hpp"

namespace framescope::ui {

void ReadingModel::reset(const Reading& reading) {
    m_original = reading;
    m_valid.reset();
    m_undo.clear();
    m_redo.clear();
    m_lastEdit.clear();
    show({reading, reading});
}

void ReadingModel::edit(const std::function<void(Reading&)>& change, const QString& name) {
    if (draft().layout.format == nullptr) {
        return;
    }
    State next = m_state;
    change(next.reading);
    if (next.reading != m_state.reading) {
        next.anchor = next.reading;
        commit(next, name);
    }
}

void ReadingModel::chooseFormat(const Format& format) {
    if (draft().layout.format == nullptr) {
        return;
    }
    State next = m_state;
    if (mode() == Mode::Convert) {
        next.convertTo = &format == draft().layout.format ? nullptr : &format;
    } else {
        const Reading& anchor = m_state.anchor;
        next.reading = {reinterpreted(anchor.layout, format, m_keep),
                        anchor.colorimetry.carried(*anchor.layout.format, format)};
    }
    commit(next);
}

void ReadingModel::stepFormat(int steps) {
    const std::span<const Format> formats = allFormats();
    const auto found = std::ranges::find_if(formats, [&](const Format& format) { return &format == switcherFormat(); });
    const std::ptrdiff_t count = std::ssize(formats);
    chooseFormat(formats[found == formats.end() ? 0 : (((found - formats.begin() + steps) % count) + count) % count]);
}

void ReadingModel::setMode(Mode mode) {
    if (mode != m_state.mode) {
        commit({m_state.reading, m_state.anchor, mode});
    }
}

void ReadingModel::setKeep(Keep keep) {
    m_keep = keep;
    emit changed();
}

void ReadingModel::revert() {
    commit({m_original, m_original});
}

void ReadingModel::commit(const State& state, const QString& name) {
    if (state == m_state) {
        return;
    }
    if (name.isEmpty() || name != m_lastEdit) {
        m_undo.push_back(m_state);
    }
    m_redo.clear();
    m_lastEdit = name;
    show(state);
}

void ReadingModel::travel(std::vector<State>& from, std::vector<State>& to) {
    if (from.empty()) {
        return;
    }
    to.push_back(m_state);
    const State state = from.back();
    from.pop_back();
    m_lastEdit.clear();
    show(state);
}

void ReadingModel::show(const State& state) {
    m_state = state;
    m_problem.reset();
    if (state.reading.layout.format != nullptr) {
        if (const Result<Geometry> geometry = measure(state.reading.layout)) {
            m_valid = state.reading;
        } else {
            m_problem = geometry.error();
        }
    }
    emit changed();
}

} // namespace framescope::ui
