#include "ui/model/sources/pattern_source.hpp"

#include "core/input/pattern.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

QString PatternSource::title() const {
    const Result<Pattern> pattern = parsePattern(request().source);
    const QString name = pattern ? toQt(choiceFor(patternChoices, *pattern).label) : toQt(printable(request().source));
    return tr("Pattern: %1").arg(name);
}

} // namespace framescope::ui
