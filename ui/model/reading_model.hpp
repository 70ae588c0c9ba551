#pragma once

#include "core/format/reinterpret.hpp"
#include "core/frame/read_options.hpp"

#include <QObject>

#include <functional>

namespace framescope::ui {

/// 0 if the layout is impossible, or if its frames have no fixed length.
std::int64_t frameBytesOf(const Layout& layout);

/// How the source's bytes are read, and what they are converted to. Every change can be undone.
class ReadingModel : public QObject {
    Q_OBJECT

public:
    enum class Mode : std::uint8_t { Reinterpret, Convert };

    /// The reading as edited. It may be impossible, since a width may be typed before the stride that it needs.
    [[nodiscard]] const Reading& draft() const { return m_state.reading; }
    /// The last draft that was possible.
    [[nodiscard]] const std::optional<Reading>& reading() const { return m_valid; }
    /// What is wrong with the draft.
    [[nodiscard]] const std::optional<Error>& problem() const { return m_problem; }
    /// The reading that the source came with.
    [[nodiscard]] const Reading& original() const { return m_original; }
    [[nodiscard]] bool isAsOpened() const { return draft() == original(); }

    [[nodiscard]] Mode mode() const { return m_state.mode; }
    [[nodiscard]] Keep keep() const { return m_keep; }
    /// Null unless the picture is converted.
    [[nodiscard]] const Format* convertTo() const { return m_state.convertTo; }
    /// What the format switcher shows.
    [[nodiscard]] const Format* switcherFormat() const {
        return convertTo() != nullptr ? convertTo() : draft().layout.format;
    }

    /// What reinterpreting as this format would give. There must be a draft.
    [[nodiscard]] Reading reinterpretedAs(const Format& format) const;

    /// Starts afresh for a new source, and forgets the history.
    void reset(const Reading& reading);
    /// The same for a live source that has changed its format, which is still converted as before.
    void resetKeepingConversion(const Reading& reading);
    void clear() { reset({}); }

    /// Edits in a row under one name, like keystrokes in a field, are undone as one.
    void edit(const std::function<void(Reading&)>& change, const QString& name = {});
    /// Keeps of the draft only what the options need to be whole.
    Status readAs(const ReadOptions& options);
    /// Reinterprets or converts, by the mode.
    void chooseFormat(const Format& format, const QString& editName = {});
    void reinterpretAs(const Format& format, const QString& editName = {});
    void stepFormat(int steps);
    void setMode(Mode mode);
    void setKeep(Keep keep);

    [[nodiscard]] bool canUndo() const { return !m_undo.empty(); }
    [[nodiscard]] bool canRedo() const { return !m_redo.empty(); }
    void undo() { restoreLatest(m_undo, m_redo); }
    void redo() { restoreLatest(m_redo, m_undo); }
    void revert();

signals:
    void changed();

private:
    struct State {
        Reading reading;
        /// The reading as it was opened or last edited. Reinterpreting starts from it, so that passing through other
        /// formats loses no stride or range.
        Reading lastEdited;
        Mode mode = Mode::Reinterpret;
        const Format* convertTo = nullptr;

        bool operator==(const State&) const = default;
    };

    void commit(const State& state, const QString& name = {});
    void restoreLatest(std::vector<State>& from, std::vector<State>& to);
    void show(const State& state);

    State m_state;
    Reading m_original;
    std::optional<Reading> m_valid;
    std::optional<Error> m_problem;
    Keep m_keep = Keep::Width;
    std::vector<State> m_undo;
    std::vector<State> m_redo;
    QString m_lastEdit;
};

} // namespace framescope::ui
