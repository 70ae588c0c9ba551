#pragma once

#include "core/base/error.hpp"
#include "ui/model/strings.hpp"

#include <QList>
#include <QString>

#include <vector>

namespace framescope::ui {

/// Something that the user should know, shown in the window and never in a dialog.
struct Notice {
    enum class Level : std::uint8_t { Error, Warning, Note };

    /// What its button does, if it has one.
    enum class Offer : std::uint8_t { Nothing, ShowPipeline, ShowReport, Resume, TryAgain };

    Level level = Level::Note;
    QString text;
    Offer offer = Offer::Nothing;

    [[nodiscard]] Notice offering(Offer action) const { return {.level = level, .text = text, .offer = action}; }

    static Notice error(const QString& text) { return {.level = Level::Error, .text = text}; }
    static Notice error(const Error& problem) { return error(toQt(problem.message)); }
    static Notice warning(const QString& text) { return {.level = Level::Warning, .text = text}; }
    static Notice note(const QString& text) { return {.level = Level::Note, .text = text}; }

    /// What the user has stopped is no error.
    static Notice onFailure(const Error& problem) {
        return problem.code == ErrorCode::Cancelled ? note(toQt(problem.message)) : error(problem);
    }

    bool operator==(const Notice&) const = default;
};

/// Adds a notice for each of core's messages.
inline void appendNotices(QList<Notice>& notices, Notice::Level level, const std::vector<std::string>& messages) {
    for (const std::string& message : messages) {
        notices.append({.level = level, .text = toQt(message)});
    }
}

} // namespace framescope::ui
