#include "tests/support/release.hpp"

#include "tests/support/files.hpp"

#include <QJsonArray>
#include <QJsonObject>

namespace framescope::test {

QString releasedPath(const QString& name) {
    return projectPath("tests/data/release-0.1/" + name);
}

// NOLINTNEXTLINE(misc-no-recursion): JSON is a tree.
QStringList departuresFrom(const QJsonValue& released, const QJsonValue& today, const QString& key) {
    static const QStringList freeToChange = {"message", "notes", "label", "sentence", "confidence", "same_as"};
    if (released.type() != today.type()) {
        return {key + " is missing or has another type"};
    }
    QStringList departures;
    if (freeToChange.contains(key.section('.', -1))) {
        return departures;
    }
    if (released.isObject()) {
        for (const QString& name : released.toObject().keys()) {
            departures += departuresFrom(released[name], today[name], key + '.' + name);
        }
    } else if (released.isArray()) {
        const QJsonArray entries = today.toArray();
        for (qsizetype index = 0; index < released.toArray().size(); ++index) {
            // Entries that have a name are found by it, since others may have come between them.
            const QJsonValue name = released[index]["name"];
            QJsonValue entry = entries.at(index);
            for (qsizetype other = 0; name.isString() && other < entries.size(); ++other) {
                if (entries.at(other)["name"] == name) {
                    entry = entries.at(other);
                }
            }
            departures += departuresFrom(released[index], entry, QString("%1[%2]").arg(key).arg(index));
        }
    } else if (released != today) {
        departures << key + " has another value";
    }
    return departures;
}

} // namespace framescope::test
