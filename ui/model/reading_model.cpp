#include "ui/model/reading_model.hpp"

#include "core/format/table.hpp"

namespace framescope::ui {

std::int64_t frameBytesOf(const Layout& layout) {
    const Result<Geometry> geometry = measure(layout);
    return geometry ? geometry->frameBytes : 0;
}

void ReadingModel::reset(const Reading& reading) {
    m_original = reading;
    m_valid.reset();
    m_undo.clear();
    m_redo.clear();
    m_lastEdit.clear();
    show({.reading = reading, .lastEdited = reading});
}

void ReadingModel::resetKeepingConversion(const Reading& reading) {
    const State before = m_state;
    reset(reading);
    setMode(before.mode);
    if (before.convertTo != nullptr) {
        chooseFormat(*before.convertTo);
    }
}

Status ReadingModel::readAs(const ReadOptions& options) {
    if (draft().layout.format == nullptr) {
        return fail(ErrorCode::BadArgument, "{}",
                    tr("No source is open for this layout to apply to. Open one first.").toStdString());
    }
    const bool isWhole = options.reading().has_value();
    const ReadOptions completed = isWhole ? options : options.over(ReadOptions::stating(draft()));
    FS_TRY(wanted, completed.reading());
    edit([&](Reading& edited) { edited = wanted; });
    return {};
}

void ReadingModel::edit(const std::function<void(Reading&)>& change, const QString& name) {
    if (draft().layout.format == nullptr) {
        return;
    }
    State next = m_state;
    change(next.reading);
    if (next.reading != m_state.reading) {
        next.lastEdited = next.reading;
        commit(next, name);
    }
}

Reading ReadingModel::reinterpretedAs(const Format& format) const {
    const Reading& lastEdited = m_state.lastEdited;
    return {.layout = reinterpreted(lastEdited.layout, format, m_keep),
            .colorimetry = lastEdited.colorimetry.carried(*lastEdited.layout.format, format)};
}

void ReadingModel::reinterpretAs(const Format& format, const QString& editName) {
    if (draft().layout.format != nullptr) {
        commit({.reading = reinterpretedAs(format), .lastEdited = m_state.lastEdited}, editName);
    }
}

void ReadingModel::chooseFormat(const Format& format, const QString& editName) {
    if (mode() == Mode::Reinterpret) {
        reinterpretAs(format, editName);
    } else {
        State next = m_state;
        next.convertTo = &format == draft().layout.format ? nullptr : &format;
        commit(next, editName);
    }
}

void ReadingModel::stepFormat(int steps) {
    chooseFormat(formatAfter(switcherFormat(), steps));
}

void ReadingModel::setMode(Mode mode) {
    if (mode != m_state.mode) {
        commit({.reading = m_state.reading, .lastEdited = m_state.lastEdited, .mode = mode});
    }
}

void ReadingModel::setKeep(Keep keep) {
    m_keep = keep;
    emit changed();
}

void ReadingModel::revert() {
    commit({.reading = m_original, .lastEdited = m_original});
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

void ReadingModel::restoreLatest(std::vector<State>& from, std::vector<State>& to) {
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
