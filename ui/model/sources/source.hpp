#pragma once

#include "core/open/layout_choice.hpp"
#include "core/store/commands.hpp"
#include "ui/model/notice.hpp"
#include "ui/model/sources/guesses.hpp"

#include <QObject>

namespace framescope::ui {

class CameraStream;
class LiveStream;

/// The reading that a source starts with, and where that came from.
struct InitialReading {
    Reading reading;
    LayoutOrigin origin = LayoutOrigin::Stated;
    Guesses guesses; ///< Empty unless the layout had to be guessed.
};

/// Something that is open. From its construction on, it gives its frames to a Timeline and its layout to a
/// ReadingModel, and destroying it stops all its work. The defaults are those of a source that can do nothing.
class Source : public QObject {
    Q_OBJECT

public:
    [[nodiscard]] const SourceRequest& request() const { return m_request; }
    [[nodiscard]] LayoutOrigin layoutOrigin() const { return m_initial.origin; }
    [[nodiscard]] const std::vector<GuessedReading>& guesses() const { return m_initial.guesses.readings; }

    /// Empty for a source that the user did not name, such as a frozen frame.
    [[nodiscard]] virtual std::optional<SourceKind> kind() const { return std::nullopt; }
    [[nodiscard]] virtual QString title() const = 0;
    [[nodiscard]] virtual QString description() const { return {}; }
    [[nodiscard]] virtual QList<Notice> notices() const { return {}; }
    /// Adds what only this source knows to the subject of a copied command.
    virtual void completeCommand(CommandSubject& /*subject*/) const {}

    /// Each of these is null for a source that has none.
    [[nodiscard]] virtual std::shared_ptr<const Clip> clip() const { return nullptr; }
    [[nodiscard]] virtual LiveStream* live() const { return nullptr; }
    [[nodiscard]] virtual CameraStream* camera() const { return nullptr; }

    [[nodiscard]] virtual bool isOpening() const { return false; }
    /// Gives up on a source that has shown nothing yet. False if there was nothing to give up.
    virtual bool stopOpening() { return false; }
    virtual void reload() {}

signals:
    void changed();
    void reported(const framescope::ui::Notice& notice);

protected:
    explicit Source(SourceRequest request = {}) : m_request(std::move(request)) {}

    [[nodiscard]] const InitialReading& initial() const { return m_initial; }
    void setInitial(InitialReading initial) { m_initial = std::move(initial); }

private:
    SourceRequest m_request;
    InitialReading m_initial;
};

/// Stands in while nothing is open.
class NoSource final : public Source {
public:
    [[nodiscard]] QString title() const override { return {}; }
};

} // namespace framescope::ui
